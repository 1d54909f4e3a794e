package dev.trawl.testing;

import dev.trawl.Dictionary;
import dev.trawl.Engine;
import dev.trawl.Text;

/** A program that uses the B-FSM through the exported API alone, for tests of how a JVM starts. */
public final class BfsmCount {
  private BfsmCount() {}

  public static void main(String[] arguments) {
    Dictionary dictionary = Dictionary.builder().engine(Engine.BFSM).add("she").add("hers").build();
    System.out.println(dictionary.count(Text.of("ushers ".repeat(20_000))));
  }
}
