package dev.trawl.seq;

import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.BatchReader;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * FASTA, FASTQ or BAM. A sequence is a value, and mates are one record. A malformed record ends the
 * search, which throws once all that precedes it has been delivered; but see {@link
 * Records#ofSamples}.
 */
public final class SequenceSource extends Source {
  /** A short read has about this many bases for each byte of its ID. */
  private static final int BASES_PER_ID_BYTE = 4;

  private final Records records;
  private final long likelyBytes;
  private final int overlap;
  private final boolean circular;
  private final int beyondLap;
  private final int margin;
  private final @Nullable IdList ids;

  private @Nullable SequenceReader reader;

  /** The sequences, cut so that every match of the targets lies whole in one batch. */
  public SequenceSource(Records records, long likelyBases, Targets targets) {
    this(
        records,
        likelyBases,
        targets.probes().overlap(),
        targets.probes().query().circular(),
        targets.probes().query().indels() > 0 ? targets.probes().context() : 0,
        targets.probes().query().flanks().margin(),
        null);
  }

  /** The records with their IDs as their values. */
  public SequenceSource(Records records, long likelyBases, IdList ids) {
    this(records, likelyBases / BASES_PER_ID_BYTE, 0, false, 0, 0, ids);
  }

  private SequenceSource(
      Records records,
      long likelyBytes,
      int overlap,
      boolean circular,
      int beyondLap,
      int margin,
      @Nullable IdList ids) {
    // The records open their own files, since mates are read from two at once.
    super(new Inputs(List.<Input>of().iterator()));
    this.records = records;
    this.likelyBytes = likelyBytes;
    this.overlap = overlap;
    this.circular = circular;
    this.beyondLap = beyondLap;
    this.margin = margin;
    this.ids = ids;
  }

  @Override
  public boolean hasRecords() {
    return true;
  }

  @Override
  public Terminators separator() {
    return Terminators.NEWLINE;
  }

  @Override
  public Workload workload(MatchRules rules) {
    return Workload.unsampled(likelyBytes);
  }

  @Override
  public BatchReader open(SearchState search, Framing framing, @Nullable TextCheck check) {
    if (records.areSamples()) {
      return new SampleReader(records, () -> newReader(search, framing));
    }
    reader = newReader(search, framing);
    return reader;
  }

  private SequenceReader newReader(SearchState search, Framing framing) {
    Region region = records.region();
    Cropper cropper = region == null ? null : new Cropper(region, margin);
    Overlaps overlaps = new Overlaps(overlap, circular, beyondLap, framing.stored());
    int batchBytes = Math.max(search.batchBytes(), 2 * overlap);
    return new SequenceReader(search, records, framing, cropper, overlaps, batchBytes, ids);
  }

  @Override
  public void finish(Consumer<String> warnings) {
    if (reader != null) {
      reader.rethrowFailure();
    }
  }
}
