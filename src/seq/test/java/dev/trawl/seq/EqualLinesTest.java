package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.internal.base.Settings;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.ReferencePacker;
import dev.trawl.seq.index.ReferenceUnpacker;
import dev.trawl.seq.index.SequenceStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EqualLinesTest {
  private static final Query QUERY = new Query(0, false, 0, true, false);

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void equalLinesGiveTheirOwnPatterns(String end) {
    List<String> lines = lines();
    PatternSequencesBuilder plain = new PatternSequencesBuilder(true, Settings.defaults());
    assertThat(parse(lines, end, plain).patterns()).isEqualTo(lines.size());
    assertThat(patterns(plain)).isEqualTo(lines);

    ReferencePacker packer =
        new ReferencePacker(new IndexResources(SequenceKernels.best(), 1, 1 << 30, true));
    parse(lines, end, packer);
    PatternSequencesBuilder unpacked = new PatternSequencesBuilder(true, Settings.defaults());
    ReferenceUnpacker.copyAll(packer.build(), unpacked);
    assertThat(patterns(unpacked)).isEqualTo(lines);
  }

  @Test
  void twoLinesInThePlaceOfOneStayTwo() {
    List<String> lines = lines();
    lines.set(70, "ACGTA");
    lines.add(71, "CCGGTTA");
    PatternSequencesBuilder plain = new PatternSequencesBuilder(true, Settings.defaults());
    parse(lines, "\n", plain);
    assertThat(patterns(plain)).isEqualTo(lines);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50, 99})
  void aWrongLetterIsFoundInAnyLine(int line) {
    List<String> lines = lines();
    lines.set(line, "ACGTACGTACGT7");
    assertThatThrownBy(
            () -> parse(lines, "\n", new PatternSequencesBuilder(false, Settings.defaults())))
        .hasMessageContaining("'7' cannot be part of a sequence");
  }

  private static List<String> lines() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      StringBuilder line = new StringBuilder();
      random.ints(13, 0, 4).forEach(base -> line.append("ACGT".charAt(base)));
      lines.add(line.toString());
    }
    return lines;
  }

  private static PatternCheck parse(List<String> lines, String end, SequenceStore store) {
    PatternCheck check = new PatternCheck(QUERY);
    new PatternParser(QUERY, store, check)
        .add((String.join(end, lines) + end).getBytes(ISO_8859_1));
    return check;
  }

  private static List<String> patterns(PatternSequencesBuilder builder) {
    PatternSequences sequences = builder.build();
    List<String> patterns = new ArrayList<>();
    for (int i = 0; i < sequences.size(); i++) {
      patterns.add(new String(sequences.name(i), ISO_8859_1));
    }
    return patterns;
  }
}
