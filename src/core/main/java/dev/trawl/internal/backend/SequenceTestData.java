package dev.trawl.internal.backend;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.JavaSequenceKernels;
import dev.trawl.internal.kernel.SequenceKernels;
import dev.trawl.spi.BaseTable;
import dev.trawl.spi.EditTables;
import dev.trawl.spi.KmerCountTables;
import dev.trawl.spi.MismatchTables;
import dev.trawl.spi.ProbeTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * Seeded reads, tables of sequences that they have, and what a scan must find, by plain comparison
 * of the letters or, for edits, on the CPU. A long text repeats the same reads.
 */
final class SequenceTestData {
  private static final int MOST_READ_LETTERS = 8 * Sizes.KIB;
  private static final int PROBES = 48;

  private final Random random = new Random(1);
  private final List<String> reference = List.of(randomBases(700), randomBases(500));
  private final List<String> probes = new ArrayList<>();
  private final String reads;
  private final int copies;
  private final byte[] text;

  /** Makes a text of {@code length} letters, which ends in N where no further copy fits. */
  SequenceTestData(int length) {
    reads = sampleReads(Math.min(length, MOST_READ_LETTERS));
    copies = length / reads.length();
    text = Arrays.copyOf(reads.repeat(copies).getBytes(US_ASCII), length + Bytes.PADDING);
    Arrays.fill(text, copies * reads.length(), length, (byte) 'N');
    for (int i = 0; i < PROBES; i++) {
      int size = SequenceTestTables.WINDOW + i;
      int start = i == 0 ? 0 : random.nextInt(reads.length() - 2 * size);
      probes.add(changed(reads.substring(start, start + size).replace('\n', 'A'), i % 4));
    }
  }

  /** The letters, and their padding. */
  byte[] text() {
    return text;
  }

  ProbeTables probes() {
    return SequenceTestTables.ofProbes(probes);
  }

  /** Two of every three probes gain or lose a base. */
  EditTables edits() {
    List<String> edited = new ArrayList<>();
    for (int i = 0; i < PROBES; i++) {
      int at = i % SequenceTestTables.WINDOW;
      edited.add(probes.get(i).substring(0, at) + "G" + probes.get(i).substring(at + i % 3));
    }
    return new EditTables(SequenceTestTables.seedsOf(edited, true));
  }

  KmerCountTables kmers() {
    return new KmerCountTables(SequenceTestTables.ofKmers(reference), true);
  }

  /** What a scan of one of these tables finds: each position above its value, sorted. */
  long[] expected(BaseTable table) {
    if (table instanceof EditTables edits) {
      return findEdits(edits.seeds());
    }
    LongList once = table instanceof ProbeTables ? findProbes() : countKmers();
    long[] all = new long[copies * once.size()];
    Arrays.setAll(
        all, i -> once.get(i % once.size()) + ((long) reads.length() << 32) * (i / once.size()));
    return all;
  }

  /** By the Java form of the CPU's kernel, one key at a time. */
  private long[] findEdits(MismatchTables seeds) {
    SequenceKernels kernels = JavaSequenceKernels.INSTANCE;
    int length = text.length - Bytes.PADDING;
    long[] bases = new long[length / 32 + 8];
    kernels.pack(text, 0, length, bases, new long[bases.length / 2], 1);
    LongList all = new LongList();
    long[] found = new long[seeds.checks().length];
    for (int key = 0; key < length; key++) {
      for (int i = kernels.findWindows(seeds, bases, 64 + key, 65 + key, found); i-- > 0; ) {
        int piece = (64 + key - (int) (found[i] >>> 32)) / seeds.keyLength();
        all.add((long) key << 32 | ((int) found[i] << EditTables.PIECE_BITS | piece));
      }
    }
    all.sortDistinct();
    return all.toArray();
  }

  private LongList findProbes() {
    LongList found = new LongList();
    for (int start = 0; start < reads.length(); start++) {
      for (int probe = 0; probe < PROBES; probe++) {
        if (matchesAt(probes.get(probe), start)) {
          found.add((long) start << 32 | probe);
        }
      }
    }
    return found;
  }

  private boolean matchesAt(String probe, int start) {
    int spare = start + probe.length() <= reads.length() ? SequenceTestTables.MISMATCHES : -1;
    for (int i = 0; i < probe.length() && spare >= 0; i++) {
      int letter = text[start + i] == '\n' ? 'N' : text[start + i];
      spare -= letter == probe.charAt(i) ? 0 : 1;
    }
    return spare >= 0;
  }

  private LongList countKmers() {
    int k = SequenceTestTables.K;
    Set<String> kmers = new HashSet<>();
    for (String sequence : reference) {
      for (String strand : List.of(sequence, otherStrand(sequence))) {
        for (int end = k; end <= strand.length(); end++) {
          kmers.add(strand.substring(end - k, end));
        }
      }
    }
    LongList found = new LongList();
    for (int end = k, count = 0; end < reads.length(); end++) {
      count += kmers.contains(reads.substring(end - k, end)) ? 1 : 0;
      if (count > 0 && (text[end] == 'N' || text[end] == '\n')) {
        found.add((long) end << 32 | count);
        count = 0;
      }
    }
    return found;
  }

  /** From both strands, and across the border between the reference's sequences. */
  private String sampleReads(int length) {
    String source = String.join("", reference) + randomBases(300);
    StringBuilder letters = new StringBuilder();
    while (letters.length() < length) {
      int size = 30 + random.nextInt(300);
      int start = random.nextInt(source.length() - size);
      String read = changed(source.substring(start, start + size), random.nextInt(4));
      letters.append(random.nextBoolean() ? read : otherStrand(read)).append('\n');
    }
    return letters.substring(0, length - 1) + "\n";
  }

  private String changed(String sequence, int changes) {
    char[] letters = sequence.toCharArray();
    for (int i = 0; i < changes; i++) {
      letters[random.nextInt(letters.length)] = "ACGTN".charAt(random.nextInt(5));
    }
    return new String(letters);
  }

  private String randomBases(int length) {
    StringBuilder bases = new StringBuilder();
    random.ints(length, 0, 4).forEach(base -> bases.append("ACGT".charAt(base)));
    return bases.toString();
  }

  private static String otherStrand(String sequence) {
    StringBuilder other = new StringBuilder();
    sequence.chars().forEach(letter -> other.append("TGCAN".charAt("ACGTN".indexOf(letter))));
    return other.reverse().toString();
  }
}
