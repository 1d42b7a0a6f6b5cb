package org.refrain.appliance.udp;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;

/** Asks the C library, because Java would keep an old answer for half a minute, and ignore which family has a route. */
public final class Resolver {
    // struct addrinfo
    private static final int FAMILY = 4;
    private static final int SOCKET_TYPE = 8;
    private static final int ADDRESS_LENGTH = 16;
    private static final int ADDRESS = 24;
    private static final int NEXT = 40;
    private static final int ENTRY_BYTES = 48;

    private Resolver() {}

    /** The best address comes first, and there is at least one. It may take many seconds. */
    public static List<Endpoint> resolve(HostPort name) throws IOException {
        if (name.host().isEmpty()) {
            return List.of(new Endpoint(IpAddress.ANY, name.port(), 0, IpAddress.ANY));
        }
        ByteBuffer hints = ByteBuffer.allocate(ENTRY_BYTES)
                .order(ByteOrder.nativeOrder())
                .putInt(FAMILY, Family.best() == Family.V4 ? Family.V4.domain : 0)
                .putInt(SOCKET_TYPE, Libc.SOCK_DGRAM);
        long[] first = new long[1];
        int error = Libc.getaddrinfo(name.host(), Integer.toString(name.port()), hints.array(), first);
        if (error != 0) {
            throw new IOException(Libc.gaiStrerror(error));
        }
        List<Endpoint> endpoints = new ArrayList<>();
        for (long next = first[0]; next != 0; ) {
            ByteBuffer entry = NativeBuffer.view(next, ENTRY_BYTES);
            ByteBuffer address = NativeBuffer.view(entry.getLong(ADDRESS), entry.getInt(ADDRESS_LENGTH));
            endpoints.add(Family.readEndpoint(address, 0, IpAddress.ANY));
            next = entry.getLong(NEXT);
        }
        Libc.freeaddrinfo(first[0]);
        return endpoints.stream().distinct().toList();
    }
}
