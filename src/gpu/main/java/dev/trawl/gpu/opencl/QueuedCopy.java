package dev.trawl.gpu.opencl;

import dev.trawl.spi.BackendException;
import java.lang.reflect.Method;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_mem;

/**
 * A copy that does not block, made through JOCL's private native method. Its public one parks a
 * thread on every such copy to keep the buffer from the garbage collector. A mapped buffer has no
 * need of that, and Oclgrind crashes when two threads wait for one event.
 */
final class QueuedCopy {
  private final Method method;

  /** {@code name} is {@code clEnqueueWriteBuffer} or {@code clEnqueueReadBuffer}. */
  QueuedCopy(String name) {
    try {
      method =
          CL.class.getDeclaredMethod(
              name + "Native",
              cl_command_queue.class,
              cl_mem.class,
              boolean.class,
              long.class,
              long.class,
              Pointer.class,
              int.class,
              cl_event[].class,
              cl_event.class);
      method.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw new BackendException(
          "this version of JOCL lacks " + name + "Native", "use JOCL 2.0.6", e);
    }
  }

  /** Returns OpenCL's status. */
  int enqueue(
      cl_command_queue queue, cl_mem memory, long offset, long bytes, Pointer host, cl_event done) {
    try {
      return (int) method.invoke(null, queue, memory, false, offset, bytes, host, 0, null, done);
    } catch (ReflectiveOperationException e) {
      throw new BackendException(
          method.getName() + " failed: " + e.getCause(), OpenClErrors.UPDATE, e);
    }
  }
}
