package dev.trawl.internal.kernel;

/**
 * Which values of a JSON record are searched, as a graph whose edges are keys. A value has a
 * <em>node</em>. An array's elements have the array's node. An object's member has the node to
 * which its key leads or, if there is no such edge, {@link #SEARCHED} inside a searched object and
 * {@link #IGNORED} elsewhere.
 *
 * @param root the node of a whole record
 * @param edges for each edge its source node, the start and the length of its key, and its target
 * @param searched 1 or 0 for each node
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record KeyPaths(int root, int[] edges, byte[] keys, byte[] searched) {
  public static final int IGNORED = 0;
  public static final int SEARCHED = 1;
  public static final int EDGE_INTS = 4;

  /** How many objects and arrays may lie inside one another. */
  public static final int DEEPEST = 1000;
}
