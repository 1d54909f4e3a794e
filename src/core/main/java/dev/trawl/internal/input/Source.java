package dev.trawl.internal.input;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Fills batches from inputs of one format, for one search. Its reader claims raw bytes in input
 * order, and does all else on the thread that loads the batch. A format that is written in lines
 * extends {@link ParsingSource}.
 */
public abstract class Source implements AutoCloseable {
  private final Inputs inputs;
  private @Nullable InputReader reader;
  private @Nullable InputQueues queues;
  private @Nullable Sieve sieve;

  protected Source(Inputs inputs) {
    this.inputs = inputs;
  }

  public final Inputs inputs() {
    return inputs;
  }

  /** Whether its batches hold the values of records, and not plain text. */
  public abstract boolean hasRecords();

  /** What follows each value, if it has records. */
  public Terminators separator() {
    return RecordTable.SEPARATOR;
  }

  /** What the tables should be planned for. By default it is a sample of the raw bytes. */
  public Workload workload(MatchRules rules) {
    return inputs.workload(rules);
  }

  /** Lines about the first input's format, for the explanation of a plan. */
  public String describe(MatchRules rules) {
    return "";
  }

  /**
   * Starts to read, once the tables are ready.
   *
   * @param framing what the sink needs
   * @param check looks at the searched text for what may hide a match
   */
  public abstract BatchReader open(SearchState search, Framing framing, @Nullable TextCheck check);

  /** The order of its reader's batches, which may be claimed from several inputs at once. */
  public final InputQueues queues(SearchState search) {
    if (queues == null) {
      long largestTables = Automaton.mostBytes(search.compiled().patterns().histogram().bytes());
      queues = new InputQueues(search.settings().earlyBytes(largestTables));
    }
    return queues;
  }

  /** Lends a source of records the search's sieve, before it is opened. */
  public final void lend(Sieve sieve) {
    this.sieve = sieve;
  }

  /** It may be used while a batch is loaded. */
  protected final @Nullable Sieve sieve() {
    return sieve;
  }

  /** Whether each wanted field has occurred in some input, so that none can be misspelt. */
  public boolean hasMetEveryField() {
    return true;
  }

  /** Throws, or warns of, a fault of all the inputs together. A sink that stops early skips it. */
  public void finish(Consumer<String> warnings) {}

  /**
   * Chooses how an input is read, before any of it is. Only a {@link ParsingSource} may divide one.
   *
   * @return its parts, or null to have its bytes cut into slices
   * @throws IOException fails this input alone
   */
  protected @Nullable PartedFile divide(Input input, Content content) throws IOException {
    return null;
  }

  /** Starts to read the inputs' bytes as they are. The reader is closed with this source. */
  protected final BatchReader read(
      SearchState search, Framing framing, int batchBytes, @Nullable TextCheck check) {
    reader = new InputReader(this, queues(search), framing, search, batchBytes, check);
    return reader;
  }

  @Override
  public final void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
    inputs.close();
  }
}
