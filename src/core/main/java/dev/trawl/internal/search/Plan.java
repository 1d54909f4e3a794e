package dev.trawl.internal.search;

import dev.trawl.internal.base.Loadable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How text is being searched at present: by matchers that each have some of the patterns, the one
 * with the longest last, and perhaps by a verifier of what they find. Immutable.
 */
public final class Plan {
  /** Finds nothing. */
  public static final Plan NONE = new Plan(List.of(), 0, null, "");

  private final Matcher[] matchers;
  private final @Nullable Verifier verifier;
  private final String reason;
  final int additions;

  /**
   * The first {@code additions} matchers find matches, which the verifier does not see. The {@code
   * reason} says why the plan was chosen, for people to read.
   */
  public Plan(
      List<? extends Matcher> matchers, int additions, @Nullable Verifier verifier, String reason) {
    this.additions = additions;
    this.matchers = matchers.toArray(new Matcher[0]);
    this.verifier = verifier;
    this.reason = reason;
  }

  public List<Matcher> matchers() {
    return List.of(matchers);
  }

  public @Nullable Verifier verifier() {
    return verifier;
  }

  public String reason() {
    return reason;
  }

  /** Its matcher of this type, if it has one. */
  public <M extends Matcher> @Nullable M find(Class<M> type) {
    for (Matcher matcher : matchers) {
      if (type.isInstance(matcher)) {
        return type.cast(matcher);
      }
    }
    return null;
  }

  /** The matcher whose hits wait for a round, if it has one. */
  public @Nullable FeedForwardMatcher deferring() {
    return find(FeedForwardMatcher.class);
  }

  /** The same plan with another matcher in place of one, or with none. */
  public Plan replacing(Matcher old, @Nullable Matcher replacement) {
    List<Matcher> replaced = new ArrayList<>();
    for (Matcher matcher : matchers) {
      @SuppressWarnings("ReferenceEquality")
      Matcher kept = matcher == old ? replacement : matcher;
      if (kept != null) {
        replaced.add(kept);
      }
    }
    return new Plan(replaced, additions, verifier, reason);
  }

  /** See {@link Matcher#forShortText}. */
  public Plan forShortText() {
    List<Matcher> converted = new ArrayList<>();
    for (Matcher matcher : matchers) {
      converted.add(matcher.forShortText());
    }
    return new Plan(converted, additions, verifier, reason);
  }

  /**
   * What its matchers offer to devices. A launch has its text in one form, so beside a table that
   * reads bases, those that read bytes stay on the CPU.
   */
  public List<Loadable> tables() {
    List<Loadable> ofBytes = new ArrayList<>();
    List<Loadable> ofBases = new ArrayList<>();
    for (Matcher matcher : matchers) {
      Loadable tables = matcher.tables();
      if (tables != null) {
        (tables.readsBases() ? ofBases : ofBytes).add(tables);
      }
    }
    return ofBases.isEmpty() ? ofBytes : ofBases;
  }

  /** Whether only some of the text goes on to an exact search. */
  public boolean filters() {
    return matchers.length > 0 && matchers[matchers.length - 1].filters();
  }

  /** The estimated nanoseconds for each byte of text. */
  public double cost() {
    double cost = 0;
    for (Matcher matcher : matchers) {
      cost += matcher.cost();
    }
    return cost;
  }

  int size() {
    return matchers.length;
  }

  Matcher get(int index) {
    return matchers[index];
  }
}
