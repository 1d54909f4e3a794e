package dev.trawl.internal.indicator;

import dev.trawl.internal.base.Accountable;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.LongList;
import dev.trawl.internal.kernel.IndicatorKernels;
import dev.trawl.internal.kernel.IndicatorKernels.TokenFilter;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A list's indicators by their {@link Keys}. A slot has only a <em>tag</em> and an ID, so an entry
 * is read from the list and parsed when a token first leads to it. Most hits are those of IPv4
 * networks, whose tags are exact and spare that. Once {@link #finish} has been called, it is
 * thread-safe.
 */
public final class IndicatorTable implements Accountable {
  /** The length of the array of slots must be an int. */
  public static final int MOST = 1_400_000_000;

  private static final int KEYS_PER_FILTER_WORD = 4;

  /** The parsed entries are dropped when there are more, which bounds their memory. */
  private static final int MOST_PARSED = 1 << 16;

  /** The bits of a slot that hold the ID. The tag has the others. */
  private static final long ID = Integer.MAX_VALUE;

  /** Set in the tag of an IPv4 network, which has its prefix and then a one in place of a hash. */
  private static final long EXACT = ID + 1;

  private static final Entry[] NONE = {};

  record Entry(int id, Indicator indicator) {}

  private final MatchRules rules;
  private final IntFunction<byte[]> written;

  /** Open addressing: a tag above an ID. */
  private final long[] slots;

  /** The same for each entry whose tag a slot has already, so that repeats make no long chain. */
  private final LongList repeats = new LongList();

  private final long[] filter;
  private long @Nullable [] networks;

  /** The ranges of more than a word of {@link #networks}: the first network above the last. */
  private final LongList wideRanges = new LongList();

  // A bit for each prefix length of the 32, and of the 128.
  private long v4Prefixes;
  private final BitSet v6Prefixes = new BitSet();

  private boolean hasTopLevel;
  private int longestPath = -1;
  private final Map<Long, Entry[]> parsed = new ConcurrentHashMap<>();

  /** An empty table for {@code count} entries, which {@code written} gives by their IDs. */
  public IndicatorTable(int count, MatchRules rules, IntFunction<byte[]> written) {
    this.rules = rules;
    this.written = written;
    this.slots = new long[count + count / 2 + 1];
    this.filter = new long[count / KEYS_PER_FILTER_WORD + Long.SIZE];
  }

  /** About how many bytes the slots and the filter take. */
  public static long footprint(long count) {
    return Long.BYTES * (count + count / 2 + count / KEYS_PER_FILTER_WORD);
  }

  @Override
  public long footprint() {
    long others = (long) repeats.size() + (networks == null ? 0 : networks.length);
    return Long.BYTES * (others + slots.length + filter.length);
  }

  /** Adds the entries that {@link IndicatorKernels#keyEntries} has given keys of their own. */
  public void addKeyed(long[] keys, int firstId, int[] lines, int count) {
    for (int i = 0; i < count; i++) {
      long key = keys[i];
      if (key == IndicatorKernels.PLAIN_URL) {
        continue;
      }
      if (key > 0) {
        int bits = (int) (key >>> 32) - 1;
        addV4((int) key, (int) (key | 0xffffffffL >>> bits), bits);
      }
      if (key != 0) {
        insert(key, firstId + lines[i]);
      }
    }
  }

  public void add(Indicator indicator, int id) {
    insert(indicator.key(), id);
    if (indicator instanceof Indicator.Range range) {
      if (range.isV4()) {
        int bits = range.prefixBits() - Address.MAPPED_BITS;
        addV4((int) range.first.low(), (int) range.last.low(), bits);
        if (!range.isNetwork()) {
          // A tag with repeats has its entries parsed.
          repeats.add(tagOf(range.key()) | id);
        }
      } else {
        v6Prefixes.set(range.prefixBits());
      }
    } else if (indicator instanceof Indicator.Name name) {
      hasTopLevel |= name.name.indexOf('.') < 0;
    } else if (indicator instanceof Indicator.Url url) {
      addToFilter(Keys.spread(url.hostKey()));
      longestPath = Math.max(longestPath, url.path.length);
      if (url.isOnV6()) {
        v6Prefixes.set(Address.BITS);
      }
    }
  }

  public void finish() {
    repeats.sortDistinct();
    // Ranges may overlap, so each word is filled only for the first that has it.
    wideRanges.sortDistinct();
    int next = 0;
    for (int i = 0; i < wideRanges.size(); i++) {
      int last = (int) wideRanges.get(i);
      markNetworks(Math.max(next, (int) (wideRanges.get(i) >>> 32)), last);
      next = Math.max(next, last + 1);
    }
  }

  TokenFilter tokenFilter() {
    return new TokenFilter(filter, networks, !v6Prefixes.isEmpty(), hasTopLevel);
  }

  /**
   * The least prefix length from {@code bits} on, of the 128, under which an entry may cover an
   * address, or -1.
   */
  int nextPrefix(Address address, int bits) {
    if (!address.isV4()) {
      return v6Prefixes.nextSetBit(bits);
    }
    int network = (int) address.low() >>> 8;
    boolean inRange = networks != null && (networks[network >>> 6] >>> network & 1) != 0;
    int least = inRange ? Math.max(0, bits - Address.MAPPED_BITS) : Integer.SIZE;
    long left = bits > Address.BITS ? 0 : v4Prefixes & -1L << least;
    return left == 0 ? -1 : Address.MAPPED_BITS + Long.numberOfTrailingZeros(left);
  }

  /** The most bytes of a URL's path, or -1 without URLs. */
  int longestPath() {
    return longestPath;
  }

  /** If false, the key is that of no entry and of no URL's host. */
  boolean mayHave(long key) {
    long hash = Keys.spread(key);
    return (~filter[place(hash, filter.length)] & filterBits(hash)) == 0;
  }

  /** The entries with this key, by rising ID. Of those that are written alike, it has the first. */
  Entry[] find(long key) {
    if (!mayHave(key)) {
      return NONE;
    }
    long slot = slots[slotOf(Keys.spread(key), tagOf(key))];
    if (slot == 0) {
      return NONE;
    }
    if ((slot & EXACT) != 0 && !isRepeat(firstRepeat(slot), slot)) {
      return new Entry[] {new Entry((int) (slot & ID), Indicator.Range.ofKey(key))};
    }
    Entry[] entries = parsed.get(key);
    if (entries == null) {
      entries = parse(key, slot);
      if (parsed.size() >= MOST_PARSED) {
        parsed.clear();
      }
      parsed.put(key, entries);
    }
    return entries;
  }

  private Entry[] parse(long key, long slot) {
    List<Entry> entries = new ArrayList<>();
    Set<ByteBuffer> seen = new HashSet<>();
    int[] ids = idsOf(slot);
    for (int id : ids) {
      byte[] entry = written.apply(id);
      if (ids.length == 1 || seen.add(ByteBuffer.wrap(FoldedText.of(entry, rules.plain())))) {
        Indicator indicator = Indicator.parse(entry, rules);
        if (indicator != null && indicator.key() == key) {
          entries.add(new Entry(id, indicator));
        }
      }
    }
    return entries.toArray(NONE);
  }

  private int[] idsOf(long slot) {
    IntList ids = new IntList();
    ids.add((int) (slot & ID));
    for (int at = firstRepeat(slot); isRepeat(at, slot); at++) {
      ids.add((int) (repeats.get(at) & ID));
    }
    int[] sorted = ids.toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  /** No ID is 0, so the search always gives the place before the repeats of the slot's tag. */
  private int firstRepeat(long slot) {
    return -1 - Arrays.binarySearch(repeats.array(), 0, repeats.size(), slot & ~ID);
  }

  private boolean isRepeat(int index, long slot) {
    return index < repeats.size() && ((repeats.get(index) ^ slot) & ~ID) == 0;
  }

  private static long tagOf(long key) {
    int bits = (int) (key >>> 32) - 1;
    return key > 0 && bits < Integer.SIZE
        ? key << 32 | Long.MIN_VALUE >>> bits | EXACT
        : Keys.spread(key) << 32;
  }

  private void insert(long key, int id) {
    long hash = Keys.spread(key);
    addToFilter(hash);
    long tag = tagOf(key);
    int slot = slotOf(hash, tag);
    if (slots[slot] == 0) {
      slots[slot] = tag | id;
    } else {
      repeats.add(tag | id);
    }
  }

  /** The slot that has this tag, or else the empty one where it belongs. */
  private int slotOf(long hash, long tag) {
    int slot = place(hash, slots.length);
    while (slots[slot] != 0 && (slots[slot] & ~ID) != tag) {
      slot = slot + 1 == slots.length ? 0 : slot + 1;
    }
    return slot;
  }

  private void addToFilter(long hash) {
    filter[place(hash, filter.length)] |= filterBits(hash);
  }

  private void addV4(int first, int last, int bits) {
    v4Prefixes |= 1L << bits;
    if ((last >>> 8) - (first >>> 8) >= Long.SIZE) {
      wideRanges.add((long) (first >>> 8) << 32 | last >>> 8);
    } else if (first != last) {
      markNetworks(first >>> 8, last >>> 8);
    }
  }

  private void markNetworks(int first, int last) {
    if (networks == null) {
      networks = new long[IndicatorKernels.NETWORK_WORDS];
    }
    for (int network = first; network <= last; network = (network | 63) + 1) {
      networks[network >>> 6] |= (-1L << network) & (-1L >>> ~Math.min(last, network | 63));
    }
  }

  private static int place(long hash, int length) {
    return (int) (((hash >>> 32) * length) >>> 32);
  }

  private static long filterBits(long hash) {
    return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12) | 1L << (hash >>> 18);
  }
}
