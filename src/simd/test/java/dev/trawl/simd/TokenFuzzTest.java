package dev.trawl.simd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.indicator.IndicatorTable;
import dev.trawl.internal.kernel.IndicatorKernels;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.testing.FeedAndLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set. */
class TokenFuzzTest {
  private static final List<IndicatorTable> TABLES =
      List.of(
          Tokens.tableOf(IndicatorKernelsTest.FEED),
          Tokens.tableOf(IndicatorKernelsTest.RARE),
          Tokens.tableOf(List.of("0.0.0.0/0", "::/0", ".test", "http://bad.test/a")));

  /**
   * Room for the longest plain URL and for several of the kernel's blocks. More only costs time.
   */
  private static final int LONGEST_INPUT = 400;

  private final IndicatorKernels kernels = KernelSets.open(Kernels.VECTOR_SETS).indicators();

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int seed = 0; seed < 8; seed++) {
      FeedAndLog data = new FeedAndLog(seed, 3, 3);
      seeds.add(data.log());
      seeds.add(String.join("\n", data.lines()).getBytes(ISO_8859_1));
      seeds.add(new Seeded(seed).text(70, IndicatorKernelsTest.PIECES));
    }
    String rules = "address=/a.b/c.d/\n0.0.0.0 a.b c\n||a.b^$all\na b\tIntel::SOFTWARE\nx,1\n@@x\n";
    seeds.add(rules.getBytes(ISO_8859_1));
    for (String url : List.of("https://a.test/x?y=%2F #z", "http://192.0.2.7/a", "a.test/b/")) {
      seeds.add(url.getBytes(ISO_8859_1));
    }
    seeds.add(("http://a.test/" + "b".repeat(242)).getBytes(ISO_8859_1));
    seeds.add("C:\\Windows\\temp \\x22a.a\\x22".getBytes(ISO_8859_1));
    return seeds;
  }

  /** Without Jazzer, whose agent takes seconds to start and slows the tests that follow. */
  @Test
  void theSeedsPass() {
    seeds().forEach(this::theKernelsAgreeWithJava);
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "5m")
  void theKernelsAgreeWithJava(byte[] bytes) {
    if (bytes == null || bytes.length > LONGEST_INPUT) {
      return;
    }
    FoldedText decoded = new FoldedText(Tokens.RULES);
    decoded.reset(Arrays.copyOf(bytes, bytes.length + Bytes.PADDING), 0, bytes.length);
    assertThat(decoded.originalStart(decoded.to())).isEqualTo(bytes.length);
    byte[] text = Arrays.copyOf(decoded.bytes(), decoded.to() + Bytes.PADDING);
    for (IndicatorTable table : TABLES) {
      Tokens.compareMatches(kernels, table, text, 0);
    }
    for (String line : new String(bytes, ISO_8859_1).split("\n", -1)) {
      Tokens.compareEntry(kernels, line.getBytes(ISO_8859_1));
    }
  }
}
