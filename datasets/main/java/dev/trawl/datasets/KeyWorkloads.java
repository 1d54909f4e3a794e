package dev.trawl.datasets;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** The workloads that a database would answer with a join: many keys, and many rows with one. */
final class KeyWorkloads {
  private static final int VOCABULARY = 30_000;
  private static final int KEYS = 100_000_000;

  private KeyWorkloads() {}

  /** Addresses of a few hundred sites. Half of the lines are on the list. */
  static void urls(DatasetWriter writer) throws IOException {
    List<String> words = writer.english().words;
    int lines = writer.scaled(3_000_000);
    BitSet seen = writer.subset(lines / 2, lines);
    List<String> listed = new ArrayList<>();
    for (int line = 0; line < lines; line++) {
      String url = url(words, writer.random);
      writer.line(url);
      if (seen.get(line)) {
        listed.add(url);
      }
    }
    for (int others = writer.scaled(1_000_000); others > 0; others--) {
      listed.add(url(words, writer.random));
    }
    Collections.shuffle(listed, new Random(writer.random.nextLong()));
    for (String url : listed) {
      writer.pattern(url);
    }
  }

  /** A table of orders, and numbers of which three in ten are taken from its first column. */
  static void ids(DatasetWriter writer) throws IOException {
    List<String> words = writer.english().words;
    SplittableRandom random = writer.random;
    int[] keys = random.ints(writer.scaled(4_000_000), 1, KEYS).toArray();
    for (int key : keys) {
      String item = words.get(random.nextInt(VOCABULARY)) + "," + random.nextInt(VOCABULARY);
      String date = "2026-" + twoDigits(random, 1, 13) + "-" + twoDigits(random, 1, 29);
      String price = random.nextInt(VOCABULARY) + "." + twoDigits(random, 0, 100);
      writer.line(key + "," + item + "," + date + "," + price);
    }
    for (int left = writer.scaled(1_000_000); left > 0; left--) {
      boolean occurs = random.nextInt(10) < 3;
      int key = occurs ? keys[random.nextInt(keys.length)] : random.nextInt(1, KEYS);
      writer.pattern(Integer.toString(key));
    }
  }

  private static String url(List<String> words, SplittableRandom random) {
    String site = "https://www." + words.get(random.nextInt(300)) + ".com/";
    String folder = words.get(random.nextInt(200)) + "/" + words.get(random.nextInt(VOCABULARY));
    return site + folder + "/" + random.nextInt(VOCABULARY) + ".html";
  }

  private static String twoDigits(SplittableRandom random, int least, int bound) {
    int number = random.nextInt(least, bound);
    return (number < 10 ? "0" : "") + number;
  }
}
