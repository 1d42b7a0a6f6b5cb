package org.refrain.appliance.port;

import java.util.Optional;
import org.refrain.appliance.linux.Libc;
import org.refrain.common.Failure;
import org.refrain.common.Internal;

/**
 * Keeps two daemons off one port, where they would send every frame twice. The claim is an abstract Unix socket, which
 * belongs to the network namespace as the port's name does, and vanishes with the process.
 */
public final class PortClaim implements AutoCloseable {
    private final int socket;

    private PortClaim(int socket) {
        this.socket = socket;
    }

    /** Empty if another process holds the claim. */
    private static Optional<PortClaim> tryTake(String port) {
        int socket = Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0);
        byte[] address = Libc.unixAddress("@refrain/port/" + port);
        if (Libc.bind(socket, address, address.length) < 0 && Libc.errno() == Libc.EADDRINUSE) {
            Libc.close(socket);
            return Optional.empty();
        }
        return Optional.of(new PortClaim(socket));
    }

    public static boolean isTaken(String port) {
        Optional<PortClaim> claim = tryTake(port);
        claim.ifPresent(PortClaim::close);
        return claim.isEmpty();
    }

    @Internal
    public static void requireFree(String port) {
        take(port).close();
    }

    static PortClaim take(String port) {
        return tryTake(port)
                .orElseThrow(() ->
                        new Failure("another Refrain daemon is using " + port, "stop it, or choose another port"));
    }

    @Override
    public void close() {
        Libc.close(socket);
    }
}
