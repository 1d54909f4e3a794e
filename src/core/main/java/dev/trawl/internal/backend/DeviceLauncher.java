package dev.trawl.internal.backend;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.DeviceText;
import dev.trawl.spi.Goal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers batches, which are sized for the CPU's caches, into launches that fill a device. A launch
 * starts when it is full, or when someone waits for one of its batches. Thread-safe.
 */
public final class DeviceLauncher {
  /** A batch may run over its size by a quarter and this much, to the end of a line. */
  public static final int OVERRUN = 2 * Sizes.KIB;

  /** One launch each can be filled, uploaded, scanned and read at the same time. */
  private static final int LAUNCHES_PER_DEVICE = 4;

  /** One is filled while the device has the other. */
  private static final int FEWEST_LAUNCHES = 2;

  /** A further launch must be used this often to repay the first use of its memory. */
  private static final int USES_OF_FURTHER_LAUNCH = 32;

  /** A launch's pinned text and results, its batches and its hits, for each byte of text. */
  private static final double MEMORY_PER_BYTE = 2.6;

  private static final int SMALLEST_PLAIN_LAUNCH = 8 * Sizes.MIB;

  private final DevicePool pool;
  private final List<Loadable> tables;
  private final boolean packsBases;
  private final Terminators terminators;
  private final Goal goal;
  private final long affordableText;
  private final int threads;
  private final int batchBytes;
  private final int reach;
  private final long textBytes;

  /** The launches whose buffers are lent. */
  private final List<Launch> open = new ArrayList<>();

  private @Nullable Launch filling;
  private int turn;
  private long submittedBytes;
  private volatile int mostBatches;

  /**
   * Offers the devices these tables.
   *
   * @param memory for the launches, and for the batches that wait for them
   * @param reach by how much a batch may overlap the next
   * @param textBytes how much text is expected in all
   */
  public DeviceLauncher(
      DevicePool pool,
      List<Loadable> tables,
      Terminators terminators,
      Goal goal,
      long memory,
      int threads,
      int batchBytes,
      int reach,
      long textBytes) {
    this.pool = pool;
    this.tables = tables;
    this.terminators = terminators;
    this.goal = goal;
    this.affordableText = (long) (memory / MEMORY_PER_BYTE);
    this.threads = threads;
    this.batchBytes = batchBytes;
    this.reach = reach;
    this.textBytes = textBytes;
    boolean readsBases = false;
    for (Loadable each : tables) {
      readsBases |= each.readsBases();
      pool.load(each);
    }
    this.packsBases = readsBases;
  }

  /** Whether a device would now take a batch. It is asked once for each. */
  public boolean takesBatches() {
    pool.beforeBatch();
    if (takers().isEmpty()) {
      mostBatches = 0;
      return false;
    }
    return true;
  }

  /** How many batches the launches hold when all are full. */
  public int mostBatches() {
    return mostBatches;
  }

  /** Whether no batch can be submitted until those of some launch have been closed. */
  public synchronized boolean isFull() {
    return filling == null
        && open.size() >= FEWEST_LAUNCHES
        && open.size() >= mostLaunches(takers().size(), launchBytes());
  }

  /** Copies {@code text[from, to)} into a launch. Returns null if none can take it now. */
  public @Nullable Submission submit(byte[] text, int from, int to) {
    Launch launch;
    int offset;
    synchronized (this) {
      if (filling != null && !filling.hasRoom(to - from)) {
        seal(filling);
      }
      if (filling == null && !isFull()) {
        filling = newLaunch(to - from);
      }
      launch = filling;
      if (launch == null) {
        return null;
      }
      offset = launch.reserve(to - from, reach);
      submittedBytes += to - from;
      if (launch.isFull()) {
        seal(launch);
      }
    }
    launch.copy(text, from, to, offset);
    return new Submission(this, launch, offset, from, to - from);
  }

  /** Gives back the buffers that are still lent when a search stops. */
  public synchronized void close() {
    for (Launch launch : open) {
      launch.close();
    }
    open.clear();
    filling = null;
  }

  /** Has a launch take no more batches. It starts once they have all been copied. */
  @SuppressWarnings("ReferenceEquality")
  synchronized void seal(Launch launch) {
    if (filling == launch) {
      filling = null;
      launch.seal();
    }
  }

  void release(Launch launch) {
    if (launch.leave()) {
      launch.close();
      synchronized (this) {
        open.remove(launch);
      }
    }
  }

  private List<OpenDevice> takers() {
    List<OpenDevice> takers = new ArrayList<>();
    for (OpenDevice device : pool.available()) {
      for (Loadable each : tables) {
        if (!device.scannersOf(each).isEmpty()) {
          takers.add(device);
          break;
        }
      }
    }
    return takers;
  }

  private int launchBytes() {
    long inHand = (long) threads * batchBytes;
    int most = packsBases ? PackedText.launchLetters(textBytes, inHand) : mostPlainBytes(inHand);
    int wanted = Math.min(pool.launchBytes(), most);
    return (int) Math.max(1, Math.min(wanted, affordableText / LAUNCHES_PER_DEVICE));
  }

  /**
   * The first use of a launch's memory costs more than copying to it, so each launch is to be used
   * at least sixteen times.
   */
  private int mostPlainBytes(long inHand) {
    long wanted = Math.max(textBytes / (16 * LAUNCHES_PER_DEVICE), inHand / 2);
    return outrunsItsSize()
        ? Sizes.GIB
        : (int) Sizes.clamp(wanted, SMALLEST_PLAIN_LAUNCH, Sizes.GIB);
  }

  /** Such a text may be of any length. */
  private boolean outrunsItsSize() {
    return submittedBytes > 2 * textBytes;
  }

  private int mostLaunches(int devices, int launchBytes) {
    long smallest = packsBases ? PackedText.SMALLEST_LAUNCH : SMALLEST_PLAIN_LAUNCH;
    long repaid = Math.max(textBytes / USES_OF_FURTHER_LAUNCH, FEWEST_LAUNCHES * smallest);
    long each =
        outrunsItsSize()
            ? LAUNCHES_PER_DEVICE
            : Sizes.clamp(repaid / launchBytes, FEWEST_LAUNCHES, LAUNCHES_PER_DEVICE);
    return (int) Math.max(each, Math.min(affordableText / launchBytes, each * devices));
  }

  /** The device with the fewest open launches. Equals take turns. */
  private OpenDevice leastBusy(List<OpenDevice> takers) {
    Collections.rotate(takers, -turn++);
    int[] launches = new int[takers.size()];
    for (Launch launch : open) {
      int taker = takers.indexOf(launch.device);
      if (taker >= 0) {
        launches[taker]++;
      }
    }
    int least = 0;
    for (int i = 1; i < launches.length; i++) {
      least = launches[i] < launches[least] ? i : least;
    }
    return takers.get(least);
  }

  private @Nullable Launch newLaunch(int firstBatch) {
    List<OpenDevice> takers = takers();
    if (takers.isEmpty()) {
      return null;
    }
    OpenDevice device = leastBusy(takers);
    int launchBytes = launchBytes();
    long lastBatch = batchBytes + batchBytes / 4L + OVERRUN + reach;
    // A short text gets short buffers. Its size may be a guess, so later launches are not cut.
    long wanted = turn > 1 ? launchBytes : Math.min(launchBytes, Math.max(1, textBytes));
    // The CPU takes a very long line, whose buffer would stay pinned outside the budget.
    if (firstBatch >= wanted + lastBatch) {
      return null;
    }
    DeviceText text;
    try {
      text = device.session.newText((int) Math.min(wanted + lastBatch + Bytes.PADDING, Sizes.GIB));
    } catch (BackendException e) {
      device.fail(e);
      return null;
    }
    mostBatches = mostLaunches(takers.size(), launchBytes) * (launchBytes / batchBytes + 1);
    LaunchText form = packsBases ? new PackedText(text) : new LaunchText.Plain(text, terminators);
    // Batches fall a little short of their size, which must not bring in one more.
    int full = launchBytes - Math.min(launchBytes, batchBytes) / 8;
    Launch launch = new Launch(device, text, tables, form, goal, full);
    if (!launch.hasRoom(firstBatch)) {
      launch.close();
      return null;
    }
    open.add(launch);
    return launch;
  }
}
