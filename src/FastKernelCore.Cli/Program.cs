using System.Runtime.InteropServices;
using FastKernelCore.Cli;

using var stop = new CancellationTokenSource();
using var unwound = new ManualResetEventSlim();
using var terminal = Terminal.OfProcess();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

int code = Tool.Run(args, terminal, stop.Token);
unwound.Set();
// A shell leaves its loop only if the signal itself ends the process.
if (stop.IsCancellationRequested)
    Thread.Sleep(500);
return code;

// The command gets a moment to remove its temporary file. A call into LAPACK or a read of standard input is not waited
// for.
void Stop(PosixSignalContext _)
{
    stop.Cancel();
    unwound.Wait(500);
    terminal.Say("fkc: stopped.");
}
