using Lsms.Store.Disk;

namespace Lsms.Npac.Simulation;

/// <summary>A store's two files on a disk that can lose power or fill up. Only what was synced is sure to survive.</summary>
internal sealed class VolatileDisk
{
    private const int SectorBytes = 512;

    private readonly VolatileFile _data;
    private readonly VolatileFile _log;

    private VolatileDisk(byte[] data, byte[] log) => (_data, _log) = (new(this, data), new(this, log));

    /// <summary>Runs before each write, change of length and sync. It may throw, as a disk does.</summary>
    public Action? BeforeChange { get; set; }

    /// <summary>The bytes that both files together may take.</summary>
    public long Capacity { get; set; } = long.MaxValue;

    /// <summary>Makes the disk lie about syncing.</summary>
    public bool IgnoresSync { get; set; }

    public long Length => _data.Length + _log.Length;

    public StoreFiles Files => new(_data, _log);

    public static VolatileDisk CreateStore()
    {
        var disk = new VolatileDisk([], []);
        DocumentStore.Initialize(disk._data);
        return disk;
    }

    /// <summary>The disk as it might be found if the power went now: unsynced writes dropped, reordered and torn.</summary>
    public VolatileDisk AfterPowerLoss(Random random) => new(_data.Survivor(random), _log.Survivor(random));

    private sealed class VolatileFile : IStoreFile
    {
        private readonly VolatileDisk _disk;
        private readonly MemoryFile _now = new();
        private readonly MemoryFile _synced = new();

        // A change without bytes sets the length.
        private readonly List<(long Offset, byte[]? Bytes)> _unsynced = [];

        public VolatileFile(VolatileDisk disk, byte[] bytes)
        {
            _disk = disk;
            _now.Write(bytes, 0);
            _synced.Write(bytes, 0);
        }

        public long Length => _now.Length;

        public int Read(Span<byte> buffer, long offset) => _now.Read(buffer, offset);

        public void Write(ReadOnlySpan<byte> bytes, long offset)
        {
            _disk.BeforeChange?.Invoke();
            int fits = (int)
                Math.Clamp(Length - offset + Math.Clamp(_disk.Capacity - _disk.Length, 0, int.MaxValue), 0, bytes.Length);
            if (fits > 0)
            {
                _now.Write(bytes[..fits], offset);
                _unsynced.Add((offset, bytes[..fits].ToArray()));
            }

            if (fits < bytes.Length)
            {
                throw new IOException("No space left on device");
            }
        }

        public void SetLength(long length)
        {
            _disk.BeforeChange?.Invoke();
            _now.SetLength(length);
            _unsynced.Add((length, null));
        }

        public void Sync()
        {
            _disk.BeforeChange?.Invoke();
            if (!_disk.IgnoresSync)
            {
                _unsynced.ForEach(change => Apply(_synced, change.Offset, change.Bytes));
                _unsynced.Clear();
            }
        }

        public byte[] Survivor(Random random)
        {
            using var file = new MemoryFile();
            file.Write(Contents(_synced), 0);
            var changes = _unsynced.ToArray();
            random.Shuffle(changes);

            // From nothing to all of it, so that both a lone sector and a lone hole occur.
            double[] chances = [0, 0.5, 0.98, 1];
            double chance = chances[random.Next(chances.Length)];
            foreach (var (offset, bytes) in changes)
            {
                for (int done = 0, count; done < (bytes?.Length ?? 1); done += count)
                {
                    count = bytes is null ? 1 : Math.Min(bytes.Length - done, SectorBytes - (int)((offset + done) % SectorBytes));
                    if (random.NextDouble() < chance)
                    {
                        Apply(file, offset + done, bytes?[done..(done + count)]);
                    }
                }
            }

            return Contents(file);
        }

        public void Dispose()
        {
            _now.Dispose();
            _synced.Dispose();
        }

        private static byte[] Contents(MemoryFile file)
        {
            byte[] bytes = new byte[file.Length];
            file.Read(bytes, 0);
            return bytes;
        }

        private static void Apply(MemoryFile file, long offset, byte[]? bytes)
        {
            if (bytes is null)
            {
                file.SetLength(offset);
            }
            else
            {
                file.Write(bytes, offset);
            }
        }
    }
}
