namespace Lsms.Npac.Simulation;

/// <summary>The people in a simulation: they load files, ask for repairs, run suspend windows, and do what errors ask of them.</summary>
internal sealed class SimulatedOperator(TestRegion region, SimulatedMachine machine, Random random)
{
    // A load or a repair can hide what recovery lost, so most runs have none.
    private readonly bool _loads = random.Next(3) == 0;
    private Task _suspendRecovery = Task.CompletedTask;

    public int Loads { get; private set; }

    public int Suspensions { get; private set; }

    private LsmsAccount Account => region.Account;

    public async Task StepAsync(RandomPorting porting)
    {
        int choice = random.Next(6);
        if (!Account.Profile.DownloadsRoutes || Account.IsSuspended)
        {
            RecoverSuspended();
        }
        else if (choice < 3 && region.Link.NpacInterface == NpacInterface.Xml)
        {
            Suspensions++;
            Account.SetDownloads(false);
        }
        else if (_loads && choice < 5)
        {
            await LoadAsync(full: random.Next(2) == 0, porting);
        }
        else if (_loads)
        {
            _ = region.Client.Recovery.RepairAsync(region.Npac.State.Resolve(porting.Tns()));
        }
    }

    public async Task BringUpToDateAsync()
    {
        for (int round = 0; round < 20; round++)
        {
            await region.AdvanceUntilAsync(() =>
                Account.IsAssociated && region.Client.Status.State is ClientState.Current or ClientState.Incomplete
            );
            var error = (region.Client.Status.Error as NpacException)?.Error.Code;
            if (error == NpacErrorCode.NeedsBulkDownload)
            {
                await region.AdvanceAsync(TimeSpan.FromSeconds(5));
                await LoadAsync(full: true, null);
            }
            else if (error is not null || !Account.Profile.DownloadsRoutes || Account.IsSuspended)
            {
                RecoverSuspended();
            }

            // Long enough for every retry, timeout and heartbeat.
            await region.AdvanceAsync(TimeSpan.FromMinutes(20));
            if (
                region.Client.Status.State == ClientState.Current
                && !Account.IsSuspended
                && Account.Profile.DownloadsRoutes
                && Account.PendingMessages == 0
            )
            {
                return;
            }
        }

        throw new SimulationException(
            $"The client does not become current. It is {region.Client.Status.State}: {region.Client.Status.Error?.Message}"
        );
    }

    private void RecoverSuspended()
    {
        Account.IsSuspended = true;
        Account.SetDownloads(true);
        _suspendRecovery = _suspendRecovery.IsCompleted ? region.Client.Recovery.RecoverSuspendedAsync() : _suspendRecovery;
    }

    /// <summary>With <paramref name="meanwhile"/>, the files are already out of date when they are loaded.</summary>
    private async Task LoadAsync(bool full, RandomPorting? meanwhile)
    {
        var folder = Directory.CreateTempSubdirectory("lsms-simulation-");
        try
        {
            var files = full
                ? Account.WriteFullFiles(folder.FullName)
                : Account.WriteTimeRangeFiles(folder.FullName, region.Npac.Now.AddMinutes(-random.Next(120)));
            for (int i = random.Next(4); i > 0; i--)
            {
                meanwhile?.Step();
            }

            await region.SettleAsync();
            Loads++;
            await machine.Store.LoadAsync(region.Npac.Region, files);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
