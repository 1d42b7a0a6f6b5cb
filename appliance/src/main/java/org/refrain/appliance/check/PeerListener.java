package org.refrain.appliance.check;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.refrain.appliance.DaemonSettings;
import org.refrain.common.frame.Bytes;
import org.refrain.common.frame.Ethernet;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.PeerState;
import org.refrain.common.wire.Authenticator;
import org.refrain.common.wire.ControlFrame;
import org.refrain.common.wire.Message;
import org.refrain.common.wire.Probe;
import org.refrain.common.wire.Status;
import org.refrain.common.wire.WireFrame;

/** Listens to a port for a peer's control frames, and notes whether its key or dictionary differs from this box's. */
final class PeerListener implements FrameSink {
    private final DaemonSettings settings;
    private final Authenticator authenticator;
    private final WireFrame wire = new WireFrame();
    private @Nullable PeerState mismatch;
    private boolean heard;

    PeerListener(DaemonSettings settings) {
        this.settings = settings;
        authenticator = new Authenticator(settings.key());
    }

    @Override
    public void accept(Frame frame) {
        int at = Ethernet.typeOffset(frame);
        if (at < 0 || Bytes.u16(frame.bytes(), at) != settings.etherType()) {
            return;
        }
        heard = true;
        if (!wire.wrap(frame, at) || wire.type() != WireFrame.Type.CONTROL || !ControlFrame.isIntact(wire)) {
            return;
        }
        ControlFrame control = ControlFrame.read(wire);
        if (!authenticator.verify(wire)) {
            mismatch = PeerState.KEY_MISMATCH;
        } else if (control != null && statesAnotherSize(control.message())) {
            mismatch = PeerState.DICTIONARY_MISMATCH;
        }
    }

    boolean hasHeard() {
        return heard;
    }

    Optional<PeerState> mismatch() {
        return Optional.ofNullable(mismatch);
    }

    private boolean statesAnotherSize(Message message) {
        return (message instanceof Probe probe && probe.capacity() != settings.dictionaryBytes())
                || (message instanceof Status status && status.capacity() != settings.dictionaryBytes());
    }
}
