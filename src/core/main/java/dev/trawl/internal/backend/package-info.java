/**
 * The CPU backend, and the choice between it and the devices that {@link java.util.ServiceLoader}
 * finds.
 *
 * <pre>{@code
 * try (Backends.Lease lease = Backends.open(request, textBytes, settings, warnings)) {
 *   FilterScanner scanner = lease.session().load(tables);
 * }
 * }</pre>
 */
package dev.trawl.internal.backend;
