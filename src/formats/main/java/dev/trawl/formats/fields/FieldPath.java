package dev.trawl.formats.fields;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The way to a part of a schema that a field names. A field's dots lead into structs, through
 * lists, and to the entries of a map that have one key.
 *
 * @param spelling the field in the schema's letter case
 */
public record FieldPath<N extends FieldPath.Node<N>>(String spelling, List<Step<N>> steps, N end) {
  /** A part of a schema. One that is no list or map is a struct, or has no children. */
  public interface Node<N> {
    String name();

    boolean isList();

    boolean isMap();

    /** The members of a struct, the element of a list, or the key and the value of a map. */
    List<N> children();
  }

  /**
   * Leads from a struct to a member, from a map to a key's value, or from a list to its elements.
   */
  public record Step<N>(N from, String name) {}

  /**
   * All the ways that spell a field exactly, since a name may itself have dots. If there is none,
   * the first that does in any letter case.
   */
  public static <N extends Node<N>> List<FieldPath<N>> find(N root, String field) {
    List<FieldPath<N>> exact = new FieldPath<>("", List.of(), root).follow(field, false);
    return exact.isEmpty() ? new FieldPath<>("", List.of(), root).follow(field, true) : exact;
  }

  private List<FieldPath<N>> follow(@Nullable String rest, boolean anyCase) {
    if (rest == null) {
      return List.of(this);
    }
    if (end.isList()) {
      return then("", end.children().get(0)).follow(rest, anyCase);
    }
    List<FieldPath<N>> found = new ArrayList<>();
    for (int dot = 0; dot <= rest.length(); dot++) {
      if (dot < rest.length() && rest.charAt(dot) != '.') {
        continue;
      }
      for (FieldPath<N> next : named(rest.substring(0, dot), anyCase)) {
        found.addAll(next.follow(dot == rest.length() ? null : rest.substring(dot + 1), anyCase));
        if (anyCase && !found.isEmpty()) {
          return found;
        }
      }
    }
    return found;
  }

  private List<FieldPath<N>> named(String name, boolean anyCase) {
    if (end.isMap()) {
      return List.of(then(name, end.children().get(1)));
    }
    List<FieldPath<N>> members = new ArrayList<>();
    for (N member : end.children()) {
      if (anyCase ? member.name().equalsIgnoreCase(name) : member.name().equals(name)) {
        members.add(then(member.name(), member));
      }
    }
    return members;
  }

  private FieldPath<N> then(String name, N next) {
    List<Step<N>> more = new ArrayList<>(steps);
    more.add(new Step<>(end, name));
    String dot = steps.isEmpty() || end.isList() ? "" : ".";
    return new FieldPath<>(spelling + dot + name, more, next);
  }
}
