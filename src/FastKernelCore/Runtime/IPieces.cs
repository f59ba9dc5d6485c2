namespace FastKernelCore;

/// <summary>Numbered pieces of work that may run in any order, on any thread.</summary>
internal interface IPieces
{
    void Run(int piece);
}
