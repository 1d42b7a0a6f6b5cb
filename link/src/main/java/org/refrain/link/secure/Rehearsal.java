package org.refrain.link.secure;

import java.security.SecureRandom;
import org.refrain.common.settings.SharedKey;

/** A handshake with nobody. The first one loads and interprets much code, which must not stall a forwarding loop. */
public final class Rehearsal implements ChannelOwner<Rehearsal.End> {
    enum End {
        INITIATOR,
        RESPONDER
    }

    private final SecureChannel<End> initiator;
    private final SecureChannel<End> responder;

    private Rehearsal(SharedKey key, SecureRandom random) {
        responder = new Responder<>(key, random, this);
        initiator = new Initiator<>(key, () -> End.RESPONDER, Initiator.DEFAULT_KEEPALIVE_SECONDS, random, this, 0);
    }

    public static void run(SecureRandom random) {
        Rehearsal rehearsal = new Rehearsal(new SharedKey(new byte[SharedKey.BYTES]), random);
        rehearsal.initiator.tick(0);
        if (!rehearsal.responder.hasSession()) {
            throw new IllegalStateException("this Java cannot complete the tunnel's handshake");
        }
    }

    @Override
    public void transmit(byte[] datagram, int length, End to) {
        if (to == End.RESPONDER) {
            responder.onDatagram(datagram, length, End.INITIATOR, 0);
        } else {
            initiator.onDatagram(datagram, length, End.RESPONDER, 0);
        }
    }

    @Override
    public void deliver(byte[] payload, int length) {}
}
