package org.refrain.appliance.hub;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.udp.Endpoint;
import org.refrain.appliance.udp.IpAddress;
import org.refrain.common.link.Moment;

/**
 * Where a connected spoke is, kept so that a hub that has crashed can recall it. Without this file an idle spoke returns
 * at its next keepalive, so no failure here is worth a word.
 *
 * <pre>| version, 1 | address, 16 | port, 2 | scope, 4 | the hub's address, 16 |</pre>
 */
final class LastAddress {
    private static final byte VERSION = 1;
    private static final int BYTES = 39;
    /** A site whose address keeps changing must not keep the disk busy. */
    private static final long MIN_GAP_NS = 5 * Moment.SECOND;

    private final Path file;
    private final Executor writer;
    private final Moment saved = new Moment();
    private @Nullable Endpoint known;

    LastAddress(Path folder, Executor writer) {
        file = folder.resolve("address");
        this.writer = writer;
    }

    Optional<Endpoint> read() {
        try {
            ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
            if (in.limit() != BYTES || in.get() != VERSION) {
                return Optional.empty();
            }
            return Optional.of(new Endpoint(address(in), in.getChar(), in.getInt(), address(in)));
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    /** Takes null for a spoke that has left. Returns when it next wants a call. */
    long follow(@Nullable Endpoint peer, long nowNs) {
        if (Objects.equals(peer, known)) {
            return Scheduler.NEVER;
        }
        if (saved.isWithin(MIN_GAP_NS, nowNs)) {
            return saved.plus(MIN_GAP_NS, nowNs);
        }
        saved.mark(nowNs);
        known = peer;
        writer.execute(() -> save(peer));
        return Scheduler.NEVER;
    }

    private void save(@Nullable Endpoint peer) {
        try {
            if (peer == null) {
                Files.deleteIfExists(file);
                return;
            }
            ByteBuffer out = ByteBuffer.allocate(BYTES).put(VERSION);
            put(out, peer.address()).putChar((char) peer.port()).putInt(peer.scope());
            Files.write(file, put(out, peer.local()).array());
        } catch (IOException e) {
            // A folder that cannot be written is reported for the dictionaries' sake.
        }
    }

    private static IpAddress address(ByteBuffer in) {
        return new IpAddress(in.getLong(), in.getLong());
    }

    private static ByteBuffer put(ByteBuffer out, IpAddress address) {
        return out.putLong(address.high()).putLong(address.low());
    }
}
