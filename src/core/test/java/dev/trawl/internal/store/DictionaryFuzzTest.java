package dev.trawl.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.trawl.TrawlException;
import dev.trawl.internal.pattern.PatternBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set and one method is chosen. */
class DictionaryFuzzTest {
  private static final byte[] FILE = Specimens.version1();

  /** The list of tables is at the end, and most of what comes before it is Bloom filters. */
  private static final int TAIL_BYTES = 1200;

  static List<byte[]> seeds() {
    Random random = new Random(7);
    List<byte[]> seeds = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      byte[] edits = new byte[3 * (1 + i % 3)];
      random.nextBytes(edits);
      seeds.add(edits);
    }
    return seeds;
  }

  /** Without Jazzer, whose agent takes seconds to start and slows the tests that follow. */
  @Test
  void theSeedsPass() {
    for (byte[] seed : seeds()) {
      aDamagedFileIsRefusedOrGivesTheSameAnswer(seed);
      falseDimensionsWithTrueChecksumsCauseNoCrash(seed);
      aBlockNeverYieldsBytesFromOutsideItself(seed);
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "45s")
  void aDamagedFileIsRefusedOrGivesTheSameAnswer(byte[] edits) {
    try {
      assertThat(Specimens.matches(Specimens.open(edited(edits), warning -> {})))
          .isEqualTo(Specimens.MATCHES);
    } catch (TrawlException e) {
      assertThat(e).hasMessageStartingWith("file: ");
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "45s")
  void falseDimensionsWithTrueChecksumsCauseNoCrash(byte[] edits) {
    try {
      assertThat(
              Specimens.matches(Specimens.open(Specimens.resealed(edited(edits)), warning -> {})))
          .doesNotHaveDuplicates();
    } catch (TrawlException e) {
      assertThat(e).hasMessageStartingWith("file: ");
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "45s")
  void aBlockNeverYieldsBytesFromOutsideItself(byte[] bytes) {
    if (bytes == null) {
      return;
    }
    PatternBlock block = new PatternBlock();
    System.arraycopy(bytes, 0, block.buffer(bytes.length), 0, bytes.length);
    boolean valid = StoredBlocks.parse(block, bytes.length, 3);
    assertThat(!valid || block.lineCount() == 3).isTrue();
    for (int i = 0; i < block.size(); i++) {
      assertThat(block.start(i) + block.length(i)).isBetween(1, bytes.length);
    }
  }

  /** Each three bytes give a place, near the file's start or end, and a value for it. */
  private static byte[] edited(byte[] edits) {
    byte[] file = FILE.clone();
    for (int i = 0; edits != null && i + 3 <= edits.length; i += 3) {
      int place = (edits[i] << 8 | (edits[i + 1] & 0xff)) % TAIL_BYTES;
      file[Math.floorMod(place, file.length)] = edits[i + 2];
    }
    return file;
  }
}
