using System.Text.Json.Serialization;

namespace FastKernelCore;

/// <summary>The JSON inside a file's text fields. These names are the file format: none may change.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true)]
[JsonSerializable(typeof(StoredKernel))]
[JsonSerializable(typeof(StoredClasses))]
[JsonSerializable(typeof(StoredProjection))]
[JsonSerializable(typeof(FitReport))]
internal sealed partial class StoredJson : JsonSerializerContext;
