package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.trawl.TrawlException;
import dev.trawl.formats.records.RecordReader.Step;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Sizes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RecordReaderTest {
  static Stream<Arguments> valid() {
    return Stream.of(
        Arguments.of("", ""),
        Arguments.of(
            "@a\nA\n+\nI\n@b x\nacgu\n+\n@III\n@c\n\n+\n\n@d\nA\nC\n+\nII\n", "a=A b=ACGT c= d=AC"),
        Arguments.of(">a one\nACGT\nacgu\n>b\n>c\nNN-*\n", "a=ACGTACGT b= c=NN-*"),
        Arguments.of(">a\tone\r\nAC \r\n\r\n;a comment\r\nGT\r\n", "a=ACGT"),
        Arguments.of("@a\nACGT\n+\n@III\n@b one\nAC\n+b one\n+I\n", "a=ACGT b=AC"),
        Arguments.of("@a one\r\nAC\r\nGU\r\n+a\r\nI\r\n@I\r\n+\r\n", "a=ACGT"),
        Arguments.of("@a\nA\n+b\nI\n@b x\nAC\n+b y\nII\n@c\nG\n+c\nI\n", "a=A b=AC c=G"),
        Arguments.of("@a\n\n+\n\n@b\n+\n@c\nA\n+\n@\n@d\n\n+\n", "a= b= c=A d="));
  }

  static Stream<Arguments> malformed() {
    String first = "@a\nAC\n+\nII\n";
    return Stream.of(
        Arguments.of("ACGT\n", "f: not FASTA, FASTQ or BAM"),
        Arguments.of(">a\rACGT\r", "f: record 1 (a): its lines end in CR alone"),
        Arguments.of(">a\nACGT>b\nAC\n", "f: record 1 (a): its sequence holds '>'"),
        Arguments.of(">a\nAC\0\0", "f: record 1 (a): its sequence holds the byte 0x00"),
        Arguments.of(
            first + "@b\nACG\n+\nII\n" + first, "f: record 2 (b): its quality is not as long"),
        Arguments.of(first + "@b\nAC\n+\nIII\n", "f: record 2 (b): its quality is not as long"),
        Arguments.of(
            first + "@b\nAC\n+\nI\177\n", "f: record 2 (b): its quality holds the byte 0x7f"),
        Arguments.of(first + "@b\nAC\n" + first, "f: record 2 (b): the next record starts before"),
        Arguments.of("@a\n\n+\n\r@b\n+\n", "f: record 1 (a): its quality is not as long"),
        Arguments.of("@a\rb\n\n+\n\n@", "f: record 1 (a): its lines end in CR alone"),
        Arguments.of(first + "@b", "f: record 2 (b): the file ends before its '+' line"),
        Arguments.of(first + "@b\nAC\n+", "f: record 2 (b): the file ends after 0 of its 2"),
        Arguments.of(first + "@b\nAC\n+\nI", "f: record 2 (b): the file ends after 1 of its 2"),
        Arguments.of(first + ">b\nAC\n", "f: record 1 (a): the line after its quality"));
  }

  static Stream<byte[]> seeds() {
    return Stream.concat(valid(), malformed())
        .map(each -> ((String) each.get()[0]).getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("valid")
  void readsWholeAndKeepsEveryByte(String file, String records) {
    for (int step = 1; step <= file.length() + 1; step++) {
      assertThat(read(file, step)).containsExactly(records, file);
      assertThat(read(file, step, true)).containsExactly(records, file);
    }
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void namesTheFileTheRecordAndTheCause(String file, String message) {
    for (int step = 1; step <= file.length(); step++) {
      assertThat(read(file, step)).singleElement().asString().startsWith(message);
      assertThat(read(file, step, true)).isEqualTo(read(file, step));
    }
  }

  @Test
  void endsTheLastLineAndSkipsBlankOnesBetweenReads() {
    assertThat(read("\n>a\nAC", 3)).containsExactly("a=AC", ">a\nAC\n");
    assertThat(read("@a\nA\n+\nI\n\n@b\nC\n+\nI", 3))
        .containsExactly("a=A b=C", "@a\nA\n+\nI\n@b\nC\n+\nI\n");
  }

  @Test
  void runsTakeRenamedReadsOnceTheyAreAllowed() {
    String file = "@a x\nA\n+a\nI\n@a x\nA\n+a x\nI\n" + "@b\nA\n+old\nI\n".repeat(5);
    RecordReader reader = new RecordReader("f", faltering(file, 1000), 1000, true);
    List<String> warnings = new ArrayList<>();
    reader.warnWith(warnings::add);
    FastqRun run = new FastqRun();
    ByteList sequence = new ByteList();
    stepOverRecord(reader);
    assertThat(run.parse(reader, reader, false, false, sequence)).isEqualTo(1);
    run.take(1, sequence);
    stepOverRecord(reader);
    stepOverRecord(reader);
    assertThat(warnings)
        .containsExactly(
            "f: record 3 (b): its '+' line names another record; such lines are ignored");

    assertThat(run.parse(reader, reader, false, true, sequence)).isEqualTo(3);
  }

  @Test
  void aRunLeavesAFailedReadUntilItsBytesAreNeeded() {
    byte[] file = "@a\nA\n+\nI\n@b\nA-\n+\nII\n".getBytes(UTF_8);
    InputStream broken =
        new BulkStream() {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            throw new IOException("cut short");
          }
        };
    InputStream stream = new SequenceInputStream(new ByteArrayInputStream(file), broken);
    RecordReader reader = new RecordReader("f", stream, 1000, true);
    stepOverRecord(reader);
    assertThat(new FastqRun().parse(reader, reader, false, false, new ByteList())).isZero();
    stepOverRecord(reader);
    assertThat(reader.header()).hasToString("b");
    assertThatThrownBy(() -> stepOverRecord(reader)).hasMessage("f: cut short");
  }

  @Test
  void refusesAnEndlessHeader() {
    assertThat(read(">" + "x".repeat(17 * Sizes.MIB), Sizes.MIB))
        .containsExactly("f: a header is longer than the limit of 16 MiB");
  }

  @ParameterizedTest
  @CsvSource({
    "MKTAYIAKQRQISFVK,true",
    "mkvlaag,true",
    "ACGTNRYKMSWBDHVX,false",
    "ACGTACGTACGTACGTACGTACGTE,false"
  })
  void tellsProteinByItsLetters(String sequence, boolean protein) {
    byte[] file = (">PEPFILE\n" + sequence).getBytes(UTF_8);
    RecordReader reader = new RecordReader("f", new ByteArrayInputStream(file), 8, true);
    assertThat(reader.step(new ByteList(), null)).isEqualTo(Step.RECORD_BEGAN);
    assertThat(reader.isProtein()).isEqualTo(protein);
  }

  /** Runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set. */
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "45s")
  void readsAlikeInStepsOfAnySize(byte[] bytes) {
    String file = bytes == null ? "" : new String(bytes, ISO_8859_1);
    List<String> whole = read(file, file.length() + 1);
    assertThat(read(file, 1)).isEqualTo(whole);
    assertThat(read(file, 11)).isEqualTo(whole);
    assertThat(read(file, 23, true)).isEqualTo(whole);
    assertThat(read(file, file.length() + 1, true)).isEqualTo(whole);
    if (whole.size() == 2) {
      assertThat(read(whole.get(1), 64)).isEqualTo(whole);
    }
  }

  private static void stepOverRecord(RecordReader reader) {
    Step step;
    do {
      step = reader.step(new ByteList(), null);
      assertThat(step).isNotEqualTo(Step.ENDED);
    } while (step != RecordReader.Step.RECORD_ENDED);
  }

  private static List<String> read(String file, int stepBytes) {
    return read(file, stepBytes, false);
  }

  /** The records as ID=SEQUENCE and then their bytes, or else just the error. */
  private static List<String> read(String file, int stepBytes, boolean inRuns) {
    RecordReader reader = new RecordReader("f", faltering(file, stepBytes), stepBytes, true);
    FastqRun run = new FastqRun();

    List<String> records = new ArrayList<>();
    ByteList sequence = new ByteList();
    ByteList verbatim = new ByteList();
    try {
      for (Step step = Step.MORE; step != Step.ENDED; step = reader.step(sequence, verbatim)) {
        if (step == RecordReader.Step.RECORD_ENDED) {
          records.add(
              new String(reader.header().array(), 0, reader.idLength(), UTF_8) + "=" + sequence);
          sequence.resize(0);
        }
        int count = inRuns ? run.parse(reader, reader, false, true, sequence) : 0;
        run.take(count, sequence);
        String[] letters = sequence.toString().split("\n", -1);
        for (int i = 0; i < count; i++) {
          int from = run.idStart(i);
          records.add(
              new String(run.bytes(i), from, run.idEnd(i) - from, UTF_8) + "=" + letters[i]);
          verbatim.add(run.bytes(i), run.start(i), run.end(i));
          sequence.resize(0);
        }
      }
    } catch (TrawlException e) {
      return List.of(e.getMessage());
    }
    return List.of(
        String.join(" ", records), new String(verbatim.array(), 0, verbatim.size(), ISO_8859_1));
  }

  /** A stream that pauses after each few bytes. */
  private static InputStream faltering(String file, int stepBytes) {
    InputStream all = new ByteArrayInputStream(file.getBytes(ISO_8859_1));
    return new BulkStream() {
      private boolean paused;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        paused = !paused;
        return paused ? 0 : all.read(into, offset, Math.min(length, stepBytes));
      }
    };
  }
}
