package dev.trawl.internal.base;

import dev.trawl.Engine;
import java.util.HashSet;
import java.util.Set;

/**
 * How a search may use the machine, and how its memory budget is shared out. None of it changes a
 * result.
 *
 * @param batchBytes how much text a CPU thread takes at once
 */
public record Settings(
    Engine engine, int threads, long memory, int batchBytes, Set<Optimization> optimizations) {

  public static final long DEFAULT_MEMORY = Sizes.GIB;

  /** What the JVM itself takes of a command's {@code --memory}. */
  public static final long JVM_BYTES = 96 * Sizes.MIB;

  /** The least that a command searches with. Less would cost much time and save next to nothing. */
  public static final long LEAST_MEMORY = 25 * Sizes.MIB;

  /** The most that one pattern's count takes in a hash table. */
  public static final int BYTES_PER_COUNT = 48;

  /** A thread's buffers take up to a quarter of this, which leaves the tables their share. */
  private static final long MEMORY_PER_THREAD = 8 * Sizes.MIB;

  /** For a message, how the user of a command gets a budget of this size. */
  public static String howToGet(long budget) {
    long mebibytes = (budget + JVM_BYTES + Sizes.MIB - 1) / Sizes.MIB;
    String option =
        "--memory " + (mebibytes > 8192 ? (mebibytes + 1023) / 1024 + "G" : mebibytes + "M");
    boolean fits = budget <= Runtime.getRuntime().maxMemory() / 3 * 2;
    return "give " + option + (fits ? "" : " on a machine with twice as much");
  }

  /** All cores, and the default budget or what the heap can give. */
  public static Settings defaults() {
    Runtime runtime = Runtime.getRuntime();
    return new Settings(
        Engine.AUTO,
        runtime.availableProcessors(),
        Math.min(DEFAULT_MEMORY, runtime.maxMemory() / 2),
        256 * Sizes.KIB,
        Optimization.defaults());
  }

  public Settings withEngine(Engine engine) {
    return new Settings(engine, threads, memory, batchBytes, optimizations);
  }

  public Settings withThreads(int threads) {
    return new Settings(engine, threads, memory, batchBytes, optimizations);
  }

  public Settings withMemory(long memory) {
    return new Settings(engine, threads, memory, batchBytes, optimizations);
  }

  public Settings withBatchBytes(int batchBytes) {
    return new Settings(engine, threads, memory, batchBytes, optimizations);
  }

  /** With no more threads than the budget has buffers for. It always allows two. */
  public Settings withAffordableThreads() {
    return withThreads((int) Math.min(threads, Math.max(2, memory / MEMORY_PER_THREAD)));
  }

  /**
   * With batches as large as the budget allows each thread, up to 4 MiB. In a new JVM the code that
   * runs once for each batch is slow for a long time, so fewer batches are better. Some of that
   * code runs on one thread at a time, so many threads get a larger share of the budget.
   */
  public Settings withLargeBatches() {
    long bytes = Math.min(memory / 128 / Math.min(threads, 7), memory / 32 / threads);
    return withBatchBytes((int) Sizes.clamp(bytes, 128 * Sizes.KIB, 4 * Sizes.MIB));
  }

  /** With batches so small that {@link #draftBytes} has room for output 16 times their size. */
  public Settings withBatchesForDenseOutput() {
    long bytes = Math.max(128 * Sizes.KIB, draftBytes(tableBytes()) / 32 / threads);
    return withBatchBytes((int) Math.min(batchBytes, bytes));
  }

  /** With smaller batches if the text is too short to repay the fresh memory of large ones. */
  public Settings withBatchesFor(long textBytes) {
    return withBatchBytes((int) Math.min(batchBytes, Math.max(Sizes.MIB, textBytes / 200)));
  }

  /**
   * The same beside a device. Its launches hold as much text whatever the size of the batches, so
   * they are only as small as it takes to give each thread a dozen.
   */
  public Settings withDeviceBatchesFor(long textBytes) {
    return withBatchBytes(
        (int) Math.min(batchBytes, Math.max(Sizes.MIB, textBytes / 12 / threads)));
  }

  public Settings withOptimizations(Set<Optimization> optimizations) {
    return new Settings(engine, threads, memory, batchBytes, Set.copyOf(optimizations));
  }

  public Settings without(Optimization optimization) {
    Set<Optimization> others = new HashSet<>(optimizations);
    others.remove(optimization);
    return withOptimizations(others);
  }

  public boolean uses(Optimization technique) {
    return optimizations.contains(technique);
  }

  /** The share for the tables that last all through a run. */
  public long tableBytes() {
    return memory / 10 * 7;
  }

  /** The share for the verifier: the automaton of one round's candidate patterns. */
  public long verifierBytes() {
    return memory / 6;
  }

  /** The share for the blocks of a feed that are kept for its hits: once to test, once to print. */
  public long feedBlockBytes() {
    return memory / 16;
  }

  /** The share for text that waits for its round. */
  public long roundBytes() {
    return memory / 16;
  }

  /**
   * The share for the decoders of files that are read before their turn, and as much again for what
   * is held of their text. It grows with the room that the list's tables can never need.
   */
  public long earlyBytes(long largestTables) {
    return Sizes.clamp((tableBytes() - largestTables) / 3, memory / 64, memory / 8);
  }

  /**
   * The share for the blocks of compressed files that are decoded in parallel. It too grows with
   * the room that the tables can never need.
   */
  public long blockBytes(long largestTables) {
    return Sizes.clamp((tableBytes() - largestTables) / 2, memory / 6, memory / 3);
  }

  /** That share where the list is not known. */
  public long blockBytes() {
    return blockBytes(tableBytes());
  }

  /**
   * The share for a device's batches, pinned and on the heap. It takes the room that the tables of
   * a search can never need.
   */
  public long deviceBytes(long spareTableBytes) {
    return Sizes.clamp(spareTableBytes, memory / 16, memory / 2);
  }

  /** The share for each {@link Spool}, past which it writes to disk. */
  public long spoolBytes() {
    return memory / 64;
  }

  /**
   * The share for output that is formatted and waits for its turn. It takes the room that the
   * tables of a search can never need.
   */
  public long draftBytes(long spareTableBytes) {
    return Sizes.clamp(spareTableBytes, memory / 16, memory / 4);
  }

  /** How many of a batch's occurrences may wait to be read. Each takes about 30 bytes. */
  public int waitingOccurrences() {
    return (int) Sizes.clamp(memory / 256 / threads, 64, 1 << 20);
  }

  /** For how many patterns a thread may keep counts of its own. */
  public long countsPerThread() {
    return memory / 4 / BYTES_PER_COUNT / threads;
  }

  /** The longest line or record that is held whole. Up to three copies may exist at once. */
  public int longestLine() {
    return (int) Sizes.clamp(memory / 4, 4L * Sizes.MIB, Sizes.GIB);
  }
}
