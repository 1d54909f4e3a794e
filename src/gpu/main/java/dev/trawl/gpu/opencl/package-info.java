/** The OpenCL 1.2 driver, through JOCL. It compiles the kernels' source when a device is opened. */
@NullMarked
package dev.trawl.gpu.opencl;

import org.jspecify.annotations.NullMarked;
