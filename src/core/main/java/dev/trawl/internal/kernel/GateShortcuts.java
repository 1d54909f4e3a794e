package dev.trawl.internal.kernel;

/**
 * What lets the vector kernels leave out more of a gate's probes than its tables do. Neither part
 * is stored, or given to a device.
 */
public record GateShortcuts(GateAlphabet alphabet, ContextFront contextFront) {
  /** For a gate whose grams are not known. */
  public static GateShortcuts none() {
    return new GateShortcuts(GateAlphabet.ofAllBytes(), ContextFront.NONE);
  }
}
