namespace FastKernelCore.Data;

/// <summary>The kinds of file that can be read.</summary>
public enum DataFormat
{
    /// <summary>Delimited text, whatever its delimiter.</summary>
    Csv,

    /// <summary>LIBSVM's sparse text: a label, then index:value pairs.</summary>
    LibSvm,

    /// <summary>A NumPy array of one or two dimensions.</summary>
    Npy,

    /// <summary>Weka's attribute-relation format, dense or sparse.</summary>
    Arff,

    /// <summary>A JSON array of records, or JSON Lines.</summary>
    Json,

    /// <summary>A sheet of an Excel workbook, .xlsx or .xls.</summary>
    Excel,

    /// <summary>Apache Parquet.</summary>
    Parquet,
}
