package dev.trawl.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Thresholds, coverage, allow lists and several lists at once. */
class VerdictsTest {
  private static final List<String> ENGINES =
      List.of("auto", "ffbf", "dfa", "nfa", "bfsm", "lookup");

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void start() {
    shell = new Shell(folder);
  }

  @Test
  void ngramVerdictsEqualThoseOfPlainSets() {
    for (int seed = 0; seed < Integer.getInteger("trawl.tries", 40); seed++) {
      Random random = new Random(seed);
      int n = 2 + random.nextInt(3);
      String prompt = words(random, 6);
      List<String> items = new ArrayList<>();
      for (int left = 2 + random.nextInt(120); left > 0; left--) {
        items.add(
            (random.nextInt(3) > 0 ? prompt + " " : "") + words(random, 1 + random.nextInt(9)));
      }
      List<String> allowed =
          random.nextBoolean() ? List.of() : List.of(words(random, 30), prompt.substring(3));
      int mostShared = random.nextBoolean() ? 0 : 1 + random.nextInt(40);
      List<Set<String>> pieces = pieces(items, allowed, mostShared, n);
      List<List<String>> records = records(random, items);
      String search =
          listOptions(random, items, allowed, mostShared, n) + inputOptions(random, records);
      double share = List.of(0.0, 0.25, 0.5, 1.0).get(random.nextInt(4));
      int least = List.of(1, 2, 5, 40, 70).get(random.nextInt(5));

      int[][] held = new int[records.size()][];
      Arrays.setAll(held, record -> held(records.get(record), pieces, n));
      StringBuilder rows = new StringBuilder();
      int[] enough = new int[records.size()];
      for (int item = 0; item < items.size(); item++) {
        int total = pieces.get(item).size();
        int most = 0;
        int count = 0;
        for (int record = 0; record < held.length; record++) {
          most = Math.max(most, held[record][item]);
          if (held[record][item] > 0 && held[record][item] >= share * total) {
            count++;
            enough[record]++;
          }
        }
        rows.append(most + "\t" + total + "\t" + count + "\t" + items.get(item) + "\n");
      }
      StringBuilder selected = new StringBuilder();
      for (int record = 0; record < held.length; record++) {
        if (enough[record] > 0
            && Arrays.stream(held[record]).filter(some -> some > 0).count() >= least) {
          selected.append(record + 1).append('\n');
        }
      }
      String context = "seed " + seed + ": " + search;
      assertEquals(
          rows.toString(), out("count --coverage --min-coverage " + share + search), context);
      String grep = " --min-coverage " + share + " --min-matches " + least + search;
      assertEquals(selected.toString(), out("grep -n" + grep).replaceAll(":.*", ""), context);
      assertEquals(
          records.size() - selected.toString().lines().count() + "\n",
          out("grep -vc" + grep),
          context);
    }
  }

  @Test
  void wordVerdictsEqualThoseOfPlainSets() {
    for (int seed = 0; seed < Integer.getInteger("trawl.tries", 25); seed++) {
      Random random = new Random(seed);
      List<String> items =
          random.ints(12, 1, 3).mapToObj(count -> words(random, count)).distinct().toList();
      List<String> allowed =
          random
              .ints(20, 0, items.size())
              .mapToObj(i -> words(random, 1) + " " + items.get(i))
              .toList();
      List<List<String>> records = records(random, items);
      String search = listOptions(random, items, allowed, 0, 0) + inputOptions(random, records);
      int least = 1 + random.nextInt(4);
      int matches = 0;
      StringBuilder selected = new StringBuilder();
      for (int record = 0; record < records.size(); record++) {
        String text = String.join("\n", records.get(record));
        Set<String> different = new HashSet<>();
        for (String item : items) {
          for (int at = text.indexOf(item); at >= 0; at = text.indexOf(item, at + 1)) {
            if (!isAllowed(text, at, at + item.length(), allowed)) {
              different.add(item);
              matches++;
            }
          }
        }
        selected.append(different.size() >= least ? record + 1 + "\n" : "");
      }
      String context = "seed " + seed + ": " + search;
      assertEquals(matches + "\n", out("count --total" + search), context);
      assertEquals(matches, out("find" + search).lines().count(), context);
      String grep = " --min-matches " + least + search;
      assertEquals(selected.toString(), out("grep -n" + grep).replaceAll(":.*", ""), context);
      assertEquals(selected.toString().lines().count() + "\n", out("grep -c" + grep), context);
    }
  }

  @Test
  void aLineThatMeetsAThresholdShowsItsMatches() {
    shell.file("list", "cat\ncats\ndog\n");
    shell.file("allowed", "hotdog\n");
    shell.file("text", "dog dog\nhotdog cat\nhotdog, cats and a dog\ndog\ndog cat\n");
    String search = " --min-matches 2 -f @list --except @allowed @text";
    assertEquals("3:cats\n3:dog\n5:dog\n5:cat\n", out("grep -on" + search));
    assertEquals("cats\thotdog, cats and a dog\n", out("grep --with-pattern -m1" + search));
  }

  @Test
  void anAllowListMayBeADictionaryAndAddsToAStoredOne() {
    shell.file("first", "class\n");
    shell.file("text", "class\ngrass\nass\n");
    out("compile -e grass -o @second.trawl");
    out("compile -e ass --except @first -o @words.trawl");
    assertEquals("grass\nass\n", out("grep --dict @words.trawl @text"));
    assertEquals("ass\n", out("grep --dict @words.trawl --except @second.trawl @text"));
    assertEquals("class\nass\n", out("grep -x -f @text --except @second.trawl @text"));
    assertRefused("another allow list", "grep --dict @words.trawl --dict @second.trawl @text");
    assertRefused("also the output", "compile -e ass --except @first -o @first");
  }

  @Test
  void anAllowListDrawsTheWarningsOfAList() {
    String file = shell.file("allowed", "class \ngrass \n");
    shell.file("text", "class\n");
    String warning = shell.line("grep -f @allowed @text").err();
    assertTrue(warning.contains(file), warning);
    assertEquals(
        warning.strip() + "; for --except, do that in 'trawl compile' and name the dictionary\n",
        shell.line("grep -e ass --except @allowed @text").err());
  }

  @Test
  void aChangedAllowListOutdatesACopy() throws IOException {
    shell.file("in/text", "class\nass\n");
    String copy = "grep -r -v -e ass --except @allowed --skip-existing --output-dir @out @in";
    shell.file("allowed", "grass\n");
    out(copy);
    shell.file("allowed", "class\n");
    out(copy);
    assertEquals("class\n", Files.readString(folder.resolve("out/text")));
  }

  @Test
  void eachPatternFieldGivesAPatternWithItsRecordsLabel() {
    shell.file(
        "list.jsonl",
        "{\"id\":\"x\",\"q\":\"one\",\"a\":[\"two\",\"six\"]}\n{\"id\":\"y\",\"a\":\"ten\"}\n");
    shell.file("text", "one two six ten\n");
    assertEquals(
        "1\tone\tx\n1\ttwo\tx\n1\tsix\tx\n1\tten\ty\n",
        out("count -f @list.jsonl --pattern-field q --pattern-field a --label-field id @text"));
  }

  @Test
  void coverageInJson() {
    shell.file("list", "a b c a b\n");
    shell.file("text", "A, b; c\n");
    assertEquals(
        "{\"covered\":2,\"total\":3,\"records\":1,\"id\":1,\"pattern\":\"a b c a b\"}\n",
        out("count --coverage --json --ngrams 2 -f @list @text"));
  }

  @Test
  void optionsThatCannotApplyAreRefused() {
    shell.file("text", "a b\n");
    out("compile --ngrams 2 --max-shared 2 -f @text -o @shared.trawl");
    out("compile -i -f @text -o @other.trawl");
    assertRefused("--coverage needs --ngrams", "count --coverage a @text");
    assertRefused("--min-coverage needs --ngrams", "grep --min-coverage 0.5 a @text");
    assertRefused("--max-shared needs --ngrams", "grep --max-shared 2 a @text");
    assertRefused("needs --coverage", "count --ngrams 1 --min-coverage 0.5 a @text");
    assertRefused("from 0 to 1", "grep --ngrams 1 --min-coverage 50 a @text");
    assertRefused("can only lower", "grep --dict @shared.trawl --max-shared 3 @text");
    assertRefused("other options", "grep --dict @shared.trawl --dict @other.trawl @text");
    assertRefused("absent", "grep --except @absent a @text");
  }

  /** Gives the list as a file, or as dictionaries with the exclusions stored or given later. */
  private String listOptions(
      Random random, List<String> items, List<String> allowed, int mostShared, int n) {
    String rules = n > 0 ? " --ngrams " + n : "";
    String exclusions =
        (allowed.isEmpty() ? "" : " --except @allowed")
            + (mostShared > 0 ? " --max-shared " + mostShared : "");
    String engine = " --engine " + ENGINES.get(random.nextInt(ENGINES.size()));
    shell.file("allowed", lines(allowed));
    shell.file("list", lines(items));
    int form = random.nextInt(4);
    if (form == 0) {
      return " -f @list" + rules + exclusions + engine;
    }
    boolean stored = random.nextBoolean();
    String compile = "compile" + rules + engine + (stored ? exclusions : "");
    String dictionaries = " --dict @all";
    if (form == 1) {
      out(compile + " -f @list -o @all");
    } else {
      shell.file("head", lines(items.subList(0, items.size() / 2)));
      shell.file("tail", lines(items.subList(items.size() / 2, items.size())));
      out(compile + " -f @head -o @first");
      out(compile + " -f @tail -o @second");
      dictionaries = " --dict @first --dict @second";
    }
    if (form == 3) {
      out("compile -o @all" + dictionaries + engine);
      dictionaries = " --dict @all";
    }
    return dictionaries + engine + (stored ? "" : exclusions);
  }

  /** Writes the records in some format, and drops the second value of each if they are lines. */
  private String inputOptions(Random random, List<List<String>> records) {
    int format = random.nextInt(3);
    if (format == 0) {
      records.replaceAll(values -> values.subList(0, 1));
    }
    String row = List.of("%s", "%s,%s", "{\"a\":\"%s\",\"b\":\"%s\"}").get(format);
    shell.file(
        "text", lines(records.stream().map(values -> row.formatted(values.toArray())).toList()));
    return List.of("", " --format csv --no-header", " --field a --field b").get(format) + " @text";
  }

  private static List<List<String>> records(Random random, List<String> items) {
    List<List<String>> records = new ArrayList<>();
    while (records.size() < 40) {
      String item = items.get(random.nextInt(items.size()));
      String part = item.substring(3 * random.nextInt(1 + item.length() / 3));
      records.add(
          List.of(
              words(random, 1 + random.nextInt(5)) + " " + part,
              random.nextBoolean() ? item : words(random, 12)));
    }
    return records;
  }

  private static List<Set<String>> pieces(
      List<String> items, List<String> allowed, int mostShared, int n) {
    List<Set<String>> all = items.stream().map(item -> ngrams(List.of(item), n)).toList();
    Set<String> leftOut = ngrams(allowed, n);
    for (Set<String> ofItem : all) {
      for (String ngram : ofItem) {
        if (mostShared > 0
            && all.stream().filter(set -> set.contains(ngram)).count() > mostShared) {
          leftOut.add(ngram);
        }
      }
    }
    all.forEach(ofItem -> ofItem.removeAll(leftOut));
    return all;
  }

  private static int[] held(List<String> values, List<Set<String>> pieces, int n) {
    Set<String> own = ngrams(values, n);
    return pieces.stream()
        .mapToInt(set -> (int) set.stream().filter(own::contains).count())
        .toArray();
  }

  private static Set<String> ngrams(List<String> texts, int n) {
    Set<String> ngrams = new HashSet<>();
    for (String text : texts) {
      List<String> words = List.of(text.split(" ", -1));
      for (int end = n; end <= words.size(); end++) {
        ngrams.add(String.join(" ", words.subList(end - n, end)));
      }
    }
    return ngrams;
  }

  private static boolean isAllowed(String text, int start, int end, List<String> allowed) {
    return allowed.stream()
        .anyMatch(
            entry -> {
              int at = text.lastIndexOf(entry, start);
              return at >= 0 && at + entry.length() >= end;
            });
  }

  /** Each word has two letters. */
  private static String words(Random random, int count) {
    return random.ints(count, 0, 7).mapToObj(word -> "w" + word).collect(Collectors.joining(" "));
  }

  private static String lines(List<String> lines) {
    return lines.stream().map(line -> line + "\n").collect(Collectors.joining());
  }

  private String out(String line) {
    Shell.Result result = shell.line(line);
    assertTrue(result.status() < 2, line + ": " + result.err());
    return result.out();
  }

  private void assertRefused(String cause, String line) {
    Shell.Result result = shell.line(line);
    assertEquals(2, result.status(), line);
    assertTrue(result.err().contains(cause), result.err());
  }
}
