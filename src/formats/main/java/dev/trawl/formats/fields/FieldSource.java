package dev.trawl.formats.fields;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Framing;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.InputProgress;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.ParsingSource;
import dev.trawl.internal.input.PartedFile;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.input.Slice;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records in any {@link RecordFormat}, of which a query's values are searched. Each input must be
 * whole.
 */
public final class FieldSource extends ParsingSource {
  private final RecordQuery query;
  private final MissingFields missing;

  /** Those of the open inputs. The keys are weak, as a claim may not know that a slice is last. */
  private final Map<InputProgress, RecordSplitter> splitters = new WeakHashMap<>();

  private final Queue<RecordTable> spares = new ConcurrentLinkedQueue<>();
  private final List<String> notes = new ArrayList<>();
  private boolean keepsOtherLines;
  private boolean keepsEveryByte;
  private boolean keepsStructure;
  private int longestRecord;
  private Settings settings = Settings.defaults();
  private Framing.Stored stored = Framing.Stored.NOTHING;

  /** Null until such a file is met. */
  private @Nullable ParquetInputs parquet;

  /**
   * The cause of the failure that a field is in none of the inputs, so that it is likely misspelt.
   */
  public static final class AbsentField extends Exception {
    private static final long serialVersionUID = 1;
  }

  public FieldSource(Inputs inputs, RecordQuery query) {
    super(inputs);
    this.query = query;
    this.missing = new MissingFields(query.fields().size());
  }

  @Override
  public Workload workload(MatchRules rules) {
    return sample(rules).workload();
  }

  @Override
  public String describe(MatchRules rules) {
    return "records    " + sample(rules).format() + "\n";
  }

  private RecordSample sample(MatchRules rules) {
    Workload raw = inputs().workload(MatchRules.EXACT);
    Content.Seekable first = inputs().firstFile();
    try {
      if (first != null && query.parquetIn(first) != null) {
        return parquet().sample(first, raw.textBytes(), rules);
      }
    } catch (IOException e) {
      // The search will report this in its turn.
      return new RecordSample(Workload.unsampled(raw.textBytes()), Failures.cause(e));
    }
    return RecordSample.of(raw, query, rules);
  }

  private ParquetInputs parquet() throws IOException {
    if (parquet == null) {
      parquet = new ParquetInputs(query);
    }
    return parquet;
  }

  @Override
  protected @Nullable PartedFile divide(Input input, Content content) throws IOException {
    Content.Seekable file = query.parquetIn(content);
    if (file == null) {
      return null;
    }
    int batchBytes = Math.min(settings.batchBytes(), LARGEST_BATCH);
    ParquetProvider.Reading reading = new ParquetProvider.Reading(stored, batchBytes, sieve());
    return parquet().open(file, missing.in(input.name()), settings.memory(), reading);
  }

  @Override
  protected void begin(Settings settings, Framing framing) {
    keepsEveryByte = framing.stored().isEveryByte();
    keepsOtherLines = keepsEveryByte || framing.stored() == Framing.Stored.ALL;
    keepsStructure = framing.stored().compareTo(Framing.Stored.ENCLOSED) >= 0;
    longestRecord = settings.longestLine();
    this.settings = settings;
    stored = framing.stored();
  }

  @Override
  protected boolean joinsLongLines() {
    return true;
  }

  @Override
  protected Parsing claim(Batch batch, Slice lines) {
    InputProgress input = lines.progress();
    RecordSplitter splitter = splitters.get(input);
    if (splitter == null) {
      String name = input.input().name();
      splitter =
          new RecordSplitter(this, input.members(), new RecordAudit(this, name, missing.in(name)));
      splitters.put(input, splitter);
    }
    if (lines.isLast()) {
      splitters.remove(input);
    }
    return splitter.claim(batch, lines);
  }

  @Override
  public boolean hasMetEveryField() {
    return missing.haveAllOccurred();
  }

  @Override
  public void finish(Consumer<String> warnings) {
    notes.forEach(warnings);
    String complaint = missing.complaint();
    if (complaint != null && query.share()) {
      warnings.accept(complaint);
    } else if (complaint != null) {
      throw new TrawlException(complaint, new AbsentField());
    }
  }

  RecordQuery query() {
    return query;
  }

  boolean keepsEveryByte() {
    return keepsEveryByte;
  }

  boolean keepsOtherLines() {
    return keepsOtherLines;
  }

  boolean keepsStructure() {
    return keepsStructure;
  }

  /** Has the user told this when the search ends. Only the sink's thread may call it. */
  void warn(String message) {
    notes.add(message);
  }

  int longestRecord() {
    return longestRecord;
  }

  /** Lends an empty table, for records that are scanned before those which precede them. */
  RecordTable takeSpare() {
    RecordTable spare = spares.poll();
    return spare == null ? new RecordTable() : spare;
  }

  void giveBack(RecordTable spare) {
    if (spare.bytes().length <= LARGEST_REUSED_TABLE) {
      spare.truncate(0);
      spares.add(spare);
    }
  }
}
