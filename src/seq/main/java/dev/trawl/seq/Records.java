package dev.trawl.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.RecordReader;
import dev.trawl.formats.records.SequenceFormat;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Input;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The files of records to search, how their mates pair up, and the checks that are asked for. */
public final class Records implements AutoCloseable {

  RecordFile firsts;

  /** The same as {@link #firsts}, unless the mates are in two files. */
  RecordFile seconds;

  private final boolean paired;
  private final RecordSurvey survey = new RecordSurvey();
  private boolean checksMates = true;
  private boolean judgesPairs;
  private @Nullable Region region;
  private @Nullable Boolean protein;

  /** The files of the samples that are still to come; null if all files are one series. */
  private @Nullable Iterator<List<RecordFile>> samples;

  private volatile @Nullable Consumer<String> warnings;
  private @Nullable InterleavingCheck interleaving;
  private @Nullable FormatCheck formats;

  /** Sees the format of each file before any of its records is delivered, and may refuse it. */
  public interface FormatCheck {
    void check(String file, SequenceFormat format, boolean secondMate);
  }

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
    RecordFile file = new RecordFile(inputs, settings, unreadable);
    return new Records(file, file, interleaved);
  }

  /** The pairs whose mates are in two files. */
  public static Records paired(Input first, Input second, Settings settings) {
    return new Records(
        new RecordFile(List.of(first), settings, Failures::raise),
        new RecordFile(List.of(second), settings, Failures::raise),
        true);
  }

  /**
   * Samples that stand alone, each one file or two of mates. One that is unreadable or malformed
   * ends with its failure, as an input of text does, and the search goes on.
   */
  public static Records ofSamples(
      List<? extends List<? extends Input>> samples, boolean paired, Settings settings) {
    Records records = of(List.of(), paired, settings, Failures::raise);
    records.samples =
        samples.stream()
            .map(
                files ->
                    files.stream()
                        .map(file -> new RecordFile(List.of(file), settings, Failures::raise))
                        .toList())
            .iterator();
    records.nextSample();
    return records;
  }

  /** Searches only this part of each record. The query's {@link Flanks} should have margins. */
  public void searchOnly(Region part) {
    region = part;
  }

  /** Says whether the letters are amino acids. Otherwise each file's first records tell. */
  public void setProtein(boolean known) {
    protein = known;
  }

  /** Takes mates by their position alone, whatever their IDs. */
  public void skipPairCheck() {
    checksMates = false;
  }

  /** Says that the result depends on which reads are mates. */
  public void judgePairs() {
    judgesPairs = true;
  }

  /** Reports the first file whose single reads look like mates. */
  public void warnOfMates(Consumer<String> receiver) {
    interleaving = paired ? null : new InterleavingCheck(receiver);
  }

  public void checkFormatsWith(FormatCheck check) {
    formats = check;
  }

  /** Reports the first '+' line, in any file, that names another record. */
  public void warnWith(Consumer<String> receiver) {
    warnings = receiver;
  }

  /**
   * A guess at the letters to search, for planning. But for samples, it opens the first file, and
   * that of its mates.
   *
   * @param storedBytes the size of all the files, or -1 if it is not known
   */
  public long likelyBases(long storedBytes) {
    double density = samples == null ? openNext() : RecordFile.COMPRESSED_DENSITY;
    return storedBytes < 0 ? Workload.UNKNOWN_SIZE : (long) (density * storedBytes);
  }

  public RecordSurvey survey() {
    return survey;
  }

  /** See {@link RecordFile#openNext}, whose guess for the first mates it returns. */
  double openNext() {
    double density = firsts.openNext();
    // A program that writes mates to two named pipes opens both before it writes to either.
    seconds.openNext();
    return density;
  }

  boolean areSamples() {
    return samples != null;
  }

  /**
   * Closes the files of a sample, and moves to the next if there is one. No chunk may be in use.
   */
  boolean nextSample() {
    if (samples == null || !samples.hasNext()) {
      return false;
    }
    close();
    List<RecordFile> files = samples.next();
    files.forEach(file -> file.follow(firsts));
    firsts = files.get(0);
    seconds = files.get(files.size() - 1);
    return true;
  }

  @Nullable Region region() {
    return region;
  }

  /** Null if it is not known. */
  @Nullable Boolean protein() {
    return protein;
  }

  boolean arePaired() {
    return paired;
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isOneFile() {
    return firsts == seconds;
  }

  boolean areFastq() {
    return firsts.reader().isFastq() && seconds.reader().isFastq();
  }

  @Nullable MateCheck newMateCheck() {
    return paired && checksMates ? new MateCheck() : null;
  }

  /** Sees the header that {@code reader} has just read. Calls must come in order. */
  void checkHeader(RecordReader reader, boolean secondMate) {
    checkFormat(
        reader.name(), reader.isFastq() ? SequenceFormat.FASTQ : SequenceFormat.FASTA, secondMate);
    if (interleaving != null) {
      interleaving.add(reader);
    }
  }

  void checkFormat(String file, SequenceFormat format, boolean secondMate) {
    if (formats != null) {
      formats.check(file, format, secondMate);
    }
  }

  /** Whether a read that is flagged as a mate must have the other beside it. */
  boolean needsMates() {
    return checksMates && (paired || judgesPairs);
  }

  /** Whether {@link #checkHeader} must see the next header. It need not see the others. */
  boolean needsHeader(RecordReader reader) {
    return reader.records() < 2 || (interleaving != null && interleaving.isUndecided());
  }

  boolean warnsOfTitles() {
    return warnings != null;
  }

  void warnOfTitle(String message) {
    Consumer<String> receiver = warnings;
    warnings = null;
    if (receiver != null) {
      receiver.accept(message);
    }
  }

  /**
   * Gives the chunks up to about {@code bytes} of whole pairs, on the guess that each record has
   * four lines. Returns false, and gives nothing, if no such pair has arrived.
   */
  boolean cutPairs(Chunk first, Chunk second, int bytes) {
    long lines =
        isOneFile()
            ? firsts.readLines(bytes) / 8 * 8
            : Math.min(firsts.readLines(bytes / 2), seconds.readLines(bytes / 2)) / 4 * 4;
    if (lines <= Math.max(firsts.linesCut(), seconds.linesCut())) {
      return false;
    }
    firsts.cutAfterLine(first, lines);
    if (!isOneFile()) {
      seconds.cutAfterLine(second, lines);
    }
    return true;
  }

  boolean isLive() {
    return firsts.isLive() || seconds.isLive();
  }

  @Override
  public void close() {
    firsts.close();
    seconds.close();
  }
}
