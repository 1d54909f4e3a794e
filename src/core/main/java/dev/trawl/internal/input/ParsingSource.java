package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import org.jspecify.annotations.Nullable;

/**
 * A format whose records are written in lines. The inputs are read in slices of whole lines, and
 * the subclass parses each into its batch's {@link RecordTable}. Among them may be files that it
 * {@linkplain #divide divides}, whose parts fill the tables by themselves.
 */
public abstract class ParsingSource extends Source {

  /**
   * With its values and their places, a batch takes two or three times its text. On the CPU, larger
   * ones cost more in fresh pages and in copying by the collector than they save.
   */
  protected static final int LARGEST_BATCH = Sizes.MIB;

  /** A table that one long record has made larger than this is not reused. */
  protected static final int LARGEST_REUSED_TABLE = 9 * Sizes.MIB;

  /** The work on one slice of lines, which is done on any thread once they have been read. */
  public interface Parsing {
    /** Adds the values to the batch's table, and one or more slices by {@link Batch#addSlice}. */
    void parse();

    /** Reports what may hide a match in one of those slices, unless the search checks nothing. */
    default void check(Slice parsed, TextCheck check) {}

    /** Called if loading the batch fails, so that no other parsing waits for this one. */
    default void cancel() {}
  }

  protected ParsingSource(Inputs inputs) {
    super(inputs);
  }

  /**
   * Whether it takes a line that is longer than a batch in parts: {@link Framing#cutsLongLines}.
   */
  protected boolean joinsLongLines() {
    return false;
  }

  /** Comes before the first claim. */
  protected void begin(Settings settings, Framing framing) {}

  /**
   * Takes the next lines of an input, which have not been read yet. Calls never overlap, and each
   * input's come in order. The lines will be the slice's only span, if any, in {@link
   * Batch#stored}.
   */
  protected abstract Parsing claim(Batch batch, Slice lines);

  @Override
  public final boolean hasRecords() {
    return true;
  }

  @Override
  public final BatchReader open(SearchState search, Framing framing, @Nullable TextCheck check) {
    begin(search.settings(), framing);
    int batchBytes = Math.min(search.batchBytes(), LARGEST_BATCH);
    Framing lines =
        new Framing(
            Terminators.NEWLINE,
            true,
            true,
            false,
            false,
            Framing.Stored.NOTHING,
            joinsLongLines());
    return new Reader(read(search, lines, batchBytes, null), check);
  }

  private final class Reader implements BatchReader {
    private final BatchReader lines;
    private final @Nullable TextCheck check;

    Reader(BatchReader lines, @Nullable TextCheck check) {
      this.lines = lines;

      this.check = check;
    }

    @Override
    public Batch newBatch() {
      Batch batch = new Batch(new RecordTable());
      batch.lines = lines.newBatch();
      batch.lines.parsed = batch;
      return batch;
    }

    @Override
    public Claim claim(Batch batch) {
      batch.clear();
      if (batch.table().bytes().length > LARGEST_REUSED_TABLE) {
        batch.table = new RecordTable();
      }
      batch.table().truncate(0);
      Batch raw = requireNonNull(batch.lines);
      Claim claim = lines.claim(raw);
      batch.turn = raw.turn;
      boolean hasLines = claim == Claim.TAKEN && (raw.queue == null || !raw.queue.givesRecords());
      for (int i = 0; hasLines && i < raw.slices.size(); i++) {
        batch.parsings.add(ParsingSource.this.claim(batch, raw.slices.get(i)));
      }
      return claim;
    }

    @Override
    public void load(Batch batch) {
      Batch raw = requireNonNull(batch.lines);
      try {
        lines.load(raw);
        batch.inputBytes = raw.inputBytes;
        for (int i = 0; i < batch.parsings.size(); i++) {
          parse(batch, raw, i);
        }
        if (batch.parsings.isEmpty() && !batch.slices.isEmpty() && check != null) {
          InputProgress progress = batch.slices.get(0).progress;
          batch.table().check(raw.checkFor(progress, check), progress.input().name(), 0);
        }
        raw.passMessages();
      } catch (Throwable e) {
        batch.parsings.forEach(Parsing::cancel);
        throw e;
      }
    }

    private void parse(Batch batch, Batch raw, int slice) {
      int firstRecord = batch.table().count();
      int firstSlice = batch.slices.size();
      Parsing parsing = batch.parsings.get(slice);
      parsing.parse();
      if (check != null) {
        InputProgress progress = raw.slices.get(slice).progress;
        TextCheck own = raw.checkFor(progress, check);
        batch.table().check(own, progress.input().name(), firstRecord);
        for (Slice parsed : batch.slices.subList(firstSlice, batch.slices.size())) {
          parsing.check(parsed, own);
        }
      }
    }

    @Override
    public boolean isLive() {
      return lines.isLive();
    }
  }
}
