package dev.trawl;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/**
 * A dictionary's serialized form: the options that its builder was given, and then the bytes of its
 * file. Jobs keep this form in their checkpoints, so the class's name and fields must not change.
 */
final class SerializedDictionary implements Serializable {
  private static final long serialVersionUID = 1;

  private final String engine;
  private final String backend;
  private final int threads;
  private final long memory;
  private transient Dictionary dictionary;

  SerializedDictionary(Dictionary dictionary, Resources resources) {
    this.dictionary = dictionary;
    this.engine = resources.engine().name();
    this.backend = resources.backend();
    this.threads = resources.threads();
    this.memory = resources.memory();
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    try {
      dictionary.write(out);
    } catch (TrawlException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    if (engine == null || backend == null) {
      throw new InvalidObjectException("a serialized dictionary lacks its options");
    }
    try {
      DictionaryBuilder builder = Dictionary.builder().engine(Engine.valueOf(engine));
      if (threads != 0) {
        builder.threads(threads);
      }
      if (memory != 0) {
        builder.memoryBudget(memory);
      }
      dictionary = builder.backend(backend).read(in);
    } catch (TrawlException | IllegalArgumentException e) {
      InvalidObjectException invalid = new InvalidObjectException(e.getMessage());
      invalid.initCause(e);
      throw invalid;
    }
  }

  private Object readResolve() {
    return dictionary;
  }
}
