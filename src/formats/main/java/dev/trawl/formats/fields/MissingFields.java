package dev.trawl.formats.fields;

import dev.trawl.TrawlException;
import dev.trawl.internal.input.Audit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds an input that has none of a query's fields, and a field that none of the inputs has. */
final class MissingFields {
  /** For each field, the error of the first input that lacked it. */
  private final @Nullable String[] complaints;

  /** The fields that occur, or may occur in what was not read. */
  private final BitSet possible = new BitSet();

  /** Those that are known to occur. */
  private final BitSet occurred = new BitSet();

  private int inputs;

  MissingFields(int fields) {
    complaints = new String[fields];
  }

  InInput in(String name) {
    return new InInput(name);
  }

  /** The fields in the slices of one input that the sink has taken. */
  final class InInput {
    private final String name;
    private final FieldCensus census = new FieldCensus(complaints.length);

    /** Once it is set, later slices have nothing to add to the census. */
    private boolean hasAll;

    /** That of the latest records. */
    private @Nullable RecordLayout layout;

    private InInput(String name) {
      this.name = name;
    }

    /**
     * Takes the fields of a file whose schema tells them all at once.
     *
     * @param lacking for each field, the error that the file lacks it, or null
     * @throws IOException if it has none of them
     */
    void declare(List<@Nullable String> lacking) throws IOException {
      if (!lacking.isEmpty() && !lacking.contains(null)) {
        throw new IOException(lacking.get(0));
      }
      noteOccurring(field -> lacking.get(field) == null);
      note(name, lacking);
    }

    InSlice newSlice() {
      return new InSlice(this);
    }
  }

  /** The fields in one slice, which its parsing fills in. */
  final class InSlice implements Audit {
    final FieldCensus census = new FieldCensus(complaints.length);

    /** Null if the slice has no records. */
    @Nullable RecordLayout layout;

    private final InInput input;

    private InSlice(InInput input) {
      this.input = input;
    }

    @Override
    public boolean add() {
      input.layout = layout != null ? layout : input.layout;
      if (input.hasAll) {
        return true;
      }
      input.census.add(census);
      noteOccurring(census::has);
      input.hasAll = input.census.hasAll();
      return !input.census.lacksAll();
    }

    @Override
    public @Nullable TrawlException end(boolean whole) {
      RecordLayout latest = input.layout;
      if (latest == null) {
        return null;
      }
      if (input.census.lacksAll()) {
        return whole
            ? new TrawlException(input.name + ": " + input.census.complaint(latest))
            : null;
      }
      note(input.name, input.census, latest, whole);
      return null;
    }
  }

  /** Notes an input with records, of which all were read if it is {@code whole}. */
  private void note(String name, FieldCensus census, RecordLayout layout, boolean whole) {
    List<@Nullable String> lacking = new ArrayList<>();
    for (int field = 0; field < complaints.length; field++) {
      boolean mayOccur = census.has(field) || !(whole || layout.rulesOut(field));
      lacking.add(mayOccur ? null : census.complaint(layout, field));
    }
    note(name, lacking);
  }

  /** Synchronized, as a schema is noted by the thread that opens its file, and not by the sink. */
  private synchronized void note(String name, List<@Nullable String> lacking) {
    inputs++;
    for (int field = 0; field < complaints.length; field++) {
      if (lacking.get(field) == null) {
        possible.set(field);
      } else if (complaints[field] == null) {
        complaints[field] = name + ": " + lacking.get(field);
      }
    }
  }

  private synchronized void noteOccurring(IntPredicate occurs) {
    for (int field = 0; field < complaints.length; field++) {
      if (occurs.test(field)) {
        occurred.set(field);
      }
    }
  }

  synchronized boolean haveAllOccurred() {
    return occurred.cardinality() == complaints.length;
  }

  /** The error for the first such field, or null. */
  @Nullable String complaint() {
    int field = possible.nextClearBit(0);
    return field >= complaints.length || inputs == 0
        ? null
        : complaints[field] + (inputs > 1 ? "; no other input has it either" : "");
  }
}
