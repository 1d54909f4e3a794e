package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.ByteList;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Input;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The records to search, in order. Of a pair, the first mate comes and then the second. */
public final class Records implements AutoCloseable {
  private static final int BUFFER = 64 * Sizes.KIB;

  private final RecordFile firsts;
  private final RecordFile seconds;
  private final boolean paired;
  private final ByteList firstId = new ByteList();
  private boolean atSecondMate;

  private Records(RecordFile firsts, RecordFile seconds, boolean paired) {
    this.firsts = firsts;
    this.seconds = seconds;
    this.paired = paired;
  }

  /**
   * The records of one file after another; if {@code interleaved}, each two are a pair.
   *
   * @param unreadable receives the failure of a file that cannot be opened, which is skipped
   */
  public static Records of(
      List<? extends Input> inputs,
      boolean interleaved,
      Settings settings,
      Consumer<TrawlException> unreadable) {
    RecordFile file = file(inputs, settings, unreadable);
    return new Records(file, file, interleaved);
  }

  /** The pairs whose mates are in two files. */
  public static Records paired(Input first, Input second, Settings settings) {
    return new Records(
        file(List.of(first), settings, Failures::raise),
        file(List.of(second), settings, Failures::raise),
        true);
  }

  /**
   * A guess at the letters to search, for planning. It opens the first file.
   *
   * @param storedBytes the size of all the files, or -1 if it is not known
   */
  public long likelyBases(long storedBytes) {
    double density = firsts.openFirst();
    return storedBytes < 0 ? Workload.UNKNOWN_SIZE : (long) (density * storedBytes);
  }

  private static RecordFile file(
      List<? extends Input> inputs, Settings settings, Consumer<TrawlException> unreadable) {
    return new RecordFile(inputs, Math.min(BUFFER, settings.batchBytes()), unreadable);
  }

  /** As {@link RecordReader#step}. After a record's end, call {@link #nextMate}. */
  RecordReader.Step step(ByteList sequence, @Nullable ByteList verbatim) {
    RecordReader.Step step = current().step(sequence, verbatim);
    if (paired && step.beginsRecord()) {
      checkId(reader());
    }
    return paired && step == RecordReader.Step.ENDED ? endOfPairs() : step;
  }

  /** As {@link RecordReader#readMany}, for records without mates. */
  int readMany(ByteList sequence, @Nullable ByteList verbatim, int[] ends) {
    return paired ? 0 : firsts.readMany(sequence, verbatim, ends);
  }

  void nextMate() {
    atSecondMate = paired && !atSecondMate;
  }

  RecordReader reader() {
    return current().reader();
  }

  /** The index of the input that the latest record, or its first mate, is from. */
  int input() {
    return firsts.index();
  }

  boolean isSecondMate() {
    return atSecondMate;
  }

  boolean awaitsMate() {
    return paired && !atSecondMate;
  }

  long bytesRead() {
    return firsts.bytesRead() + (isOneFile() ? 0 : seconds.bytesRead());
  }

  boolean isLive() {
    return firsts.isLive() || seconds.isLive();
  }

  @Override
  public void close() {
    firsts.close();
    seconds.close();
  }

  private RecordFile current() {
    return atSecondMate ? seconds : firsts;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isOneFile() {
    return firsts == seconds;
  }

  private RecordReader.Step endOfPairs() {
    if (atSecondMate) {
      throw missingMate(firsts, seconds);
    }
    RecordReader.Step step = seconds.step(new ByteList(), null);
    if (step.beginsRecord()) {
      throw missingMate(seconds, firsts);
    }
    return step;
  }

  private TrawlException missingMate(RecordFile longer, RecordFile shorter) {
    return new TrawlException(
        longer.reader().where()
            + ": it has no mate, as "
            + (isOneFile() ? "the number of records is odd" : shorter.name() + " has ended"));
  }

  private void checkId(RecordReader reader) {
    byte[] id = reader.header().array();
    int length = reader.idLength();
    if (!atSecondMate) {
      firstId.set(id, 0, length);
    } else if (!areMates(firstId.array(), firstId.size(), id, length)) {
      throw new TrawlException(
          reader.where()
              + ": the pairs are out of step: its mate in "
              + firsts.name()
              + " is "
              + firstId);
    }
  }

  /** Mates have one ID, but for endings such as "/1" and "/2". */
  private static boolean areMates(byte[] first, int firstLength, byte[] second, int length) {
    int differs = Arrays.mismatch(first, 0, firstLength, second, 0, length);
    return differs < 0
        || (length == firstLength
            && differs == length - 1
            && differs > 0
            && "/._:-".indexOf(first[differs - 1]) >= 0
            && ((first[differs] == '1' && second[differs] == '2')
                || (first[differs] == '2' && second[differs] == '1')));
  }
}
