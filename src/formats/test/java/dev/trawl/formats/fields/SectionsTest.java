package dev.trawl.formats.fields;

import static dev.trawl.testing.Scenario.pick;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Dictionary;
import dev.trawl.Text;
import dev.trawl.formats.Opener;
import dev.trawl.formats.Texts;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.testing.TableShapes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Inputs of several tables, each with its own header: joined logs, and the members of a zip. */
class SectionsTest {
  private static final int TRIES = Integer.getInteger("trawl.tries", 100);
  private static final RecordQuery KEY = new RecordQuery(null, List.of("key"));

  @Test
  void everyRowIsReadByItsOwnHeaderWhereverBatchesEnd() throws IOException {
    for (int seed = 0; seed < TRIES; seed++) {
      Random random = new Random(seed * 7919L);
      List<String> members = new ArrayList<>();
      List<String> keys = new ArrayList<>();
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        TableShapes.Shape shape = TableShapes.named(random);
        members.add(shape.text());
        keys.addAll(shape.keys());
      }
      String stored = members.size() == 1 ? members.get(0) : TableShapes.zip(members);
      String description = "seed " + seed + ":\n" + members;
      assertThat(listed(stored)).as(description).isEqualTo(keys);
      int batchBytes = pick(random, List.of(1, 7, 30, 100, Sizes.MIB));
      assertThat(copied(stored, "absent", batchBytes, keys.size()))
          .as(description)
          .isEqualTo(String.join("", members));
      copied(stored, "hit", batchBytes, keys.stream().filter(key -> !key.equals("hit")).count());
    }
  }

  @Test
  void theLibraryTakesADelimiterAndAHeader() {
    Text table = Text.of("x:Ann\ny:Ann\n");
    Texts.Table colons = Texts.table().delimiter(":");
    try (Dictionary names = Dictionary.of("Ann")) {
      assertThat(names.count(colons.read(table, "2"))).isEqualTo(2);
      assertThat(names.count(colons.header(true).read(table, "2"))).isEqualTo(1);
      assertThat(names.count(colons.header(false).read(table))).isEqualTo(2);
    }
  }

  private static List<String> listed(String stored) throws IOException {
    List<String> keys = new ArrayList<>();
    try (Content content = open(stored)) {
      for (ValueReader rows = new ValueReader(content.stream(), "in", KEY); rows.next(); ) {
        keys.add(new String(rows.value(0, 0), ISO_8859_1));
      }
    }
    return keys;
  }

  /** The copy that {@code grep -v} makes, which must have so many records. */
  private static String copied(String stored, String pattern, int batchBytes, long records)
      throws IOException {
    StringBuilder copy = new StringBuilder();
    List<Long> lines = new ArrayList<>();
    SelectionOutput output =
        new SelectionOutput() {
          @Override
          public boolean isCopy() {
            return true;
          }

          @Override
          public void header(TextRecord header) {
            accept(header, false);
          }

          @Override
          public void accept(TextRecord line, boolean selected) {
            copy.append(
                new String(line.text(), line.start(), line.end() - line.start(), ISO_8859_1));
            if (selected) {
              lines.add(line.number());
            }
          }
        };
    PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
    builder.add(pattern.getBytes(ISO_8859_1));
    try (PatternList list = builder.build(MatchRules.EXACT, Settings.defaults())) {
      Settings settings = Settings.defaults().withThreads(3).withBatchBytes(batchBytes);
      Selection.LineOptions options =
          new Selection.LineOptions(true, true, Selection.Binary.TEXT, false);
      new Searcher(list, new Searcher.Options(settings, "cpu", -1, warning -> {}, true))
          .search(
              new FieldSource(Inputs.of(Input.of("in", open(stored))), KEY),
              list.lineSink(Selection.all(true), options, output));
    }
    assertThat(lines).as(stored).hasSize((int) records).isSorted().doesNotHaveDuplicates();
    return copy.toString();
  }

  private static Content open(String stored) throws IOException {
    return Opener.decoding(null, 1)
        .decode(Content.of(ByteBuffer.wrap(stored.getBytes(ISO_8859_1))));
  }
}
