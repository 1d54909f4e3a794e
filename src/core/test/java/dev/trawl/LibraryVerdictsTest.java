package dev.trawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryVerdictsTest {
  @TempDir Path folder;

  @Test
  void anAllowListHoldsForShortStringsAndInReplacing() {
    Dictionary words = Dictionary.builder().add("ass").except(List.of("class")).build();
    assertFalse(words.containsMatch(Text.of("a class")));
    assertEquals(1, words.count(Text.of("an ass in class")));
    assertEquals("an * in class", words.replace("an ass in class", (match, id) -> "*"));
  }

  @Test
  void linesAreFilteredByThresholds() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Dictionary words = Dictionary.of("x", "y");
    assertEquals(1, words.filterLines(Text.of("x x\ny x\n"), out, 2, 0));
    assertEquals("y x\n", out.toString(UTF_8));
    assertThrows(IllegalStateException.class, () -> words.filterLines(Text.of(""), out, 1, 0.5));
    assertThrows(IllegalArgumentException.class, () -> words.filterLines(Text.of(""), out, 1, 2));
  }

  @Test
  void mergedDictionariesShareTheirNgrams() {
    List<Path> files = List.of(folder.resolve("first"), folder.resolve("second"));
    Dictionary.builder().ngrams(2).maxShared(1).add("say this a b c").build().save(files.get(0));
    Dictionary.builder().ngrams(2).maxShared(1).add("say this d e").build().save(files.get(1));
    try (Dictionary both = Dictionary.builder().openAll(files)) {
      assertEquals(
          List.of(new PatternCoverage(1, 2, 3, 1)),
          both.coverage(Text.of("say this\na b c\nb c"), 0.5));
    }
  }

  @Test
  void formatThreeStillOpens() throws IOException {
    try (InputStream file =
            LibraryVerdictsTest.class.getResourceAsStream("internal/store/version3.trawl");
        Dictionary stored = Dictionary.read(file)) {
      assertEquals(
          List.of(new PatternCoverage(1, 2, 2, 1), new PatternCoverage(2, 1, 2, 1)),
          stored.coverage(Text.of("say this a b c\nd e"), 0));
    }
  }
}
