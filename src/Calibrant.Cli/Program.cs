using System.Runtime.InteropServices;
using Calibrant.Cli;

Console.OutputEncoding = new System.Text.UTF8Encoding(false);
using var stop = new CancellationTokenSource();

// The first signal lets the work stop cleanly. If it has not within a moment, the earlier results are safe all the same.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
    Task.Delay(2000).ContinueWith(_ => Environment.Exit(App.Interrupted), TaskScheduler.Default);
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return new App(new Terminal(Console.Out, Console.Error, isConsole: true), stop.Token).Run(args);

// Declared, or ASP.NET Core's source generator would make it public.
internal sealed partial class Program;
