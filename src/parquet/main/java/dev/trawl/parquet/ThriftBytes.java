package dev.trawl.parquet;

import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TTransport;
import shaded.parquet.org.apache.thrift.transport.TTransportException;

/**
 * Bytes from which Thrift reads a footer or a header. With the library's own transport, a few
 * damaged bytes could declare a list of any length, and each run would start a logger.
 */
final class ThriftBytes extends TTransport {
  private final byte[] bytes;
  private int position;

  private ThriftBytes(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Fills a struct, and returns how many bytes it had, or -1 if they hold no whole one. */
  static int parse(byte[] bytes, TBase<?, ?> struct) {
    ThriftBytes in = new ThriftBytes(bytes);
    try {
      struct.read(new TCompactProtocol(in, bytes.length, bytes.length));
      return in.position;
    } catch (TException | RuntimeException | StackOverflowError e) {
      // Thrift skips unknown fields by recursion, and throws whatever an unknown type leads to.
      return -1;
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws TTransportException {
    checkReadBytesAvailable(length);
    System.arraycopy(bytes, position, into, offset, length);
    position += length;
    return length;
  }

  @Override
  public void checkReadBytesAvailable(long length) throws TTransportException {
    if (length > bytes.length - position) {
      throw new TTransportException(TTransportException.END_OF_FILE);
    }
  }

  @Override
  public void write(byte[] from, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TConfiguration getConfiguration() {
    return TConfiguration.DEFAULT;
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void open() {}

  @Override
  public void updateKnownMessageSize(long size) {}

  @Override
  public void resetMessageSizeAndConsumedBytes(long size) {}

  @Override
  public void close() {}
}
