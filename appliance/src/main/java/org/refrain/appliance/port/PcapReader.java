package org.refrain.appliance.port;

import java.io.IOException;
import java.util.Arrays;
import org.refrain.appliance.linux.ArrivalClock;
import org.refrain.appliance.linux.Poller;
import org.refrain.common.frame.Frame;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/**
 * Reads a port through pcap, up to the first frame that pcap cannot deliver: one that is unfinished, merged or too long
 * for the ring. Neither pcap nor a socket filter can tell such a frame. So the {@link OffloadSocket}, which gets each
 * frame just before the ring does, is looked through before a batch is passed on.
 */
final class PcapReader {
    private final Capture capture;
    private final OffloadSocket socket;
    private final OwnDatagrams hidden;
    private final Counters counters;
    private final Frame[] batch = new Frame[Receiver.BATCH_FRAMES];
    private final long[] arrivalsNs = new long[batch.length];
    private final ArrivalClock clock = new ArrivalClock();
    private int batched;

    /** How many of the batch the socket gets too. */
    private int watched;

    /** The first of the batch that is not pcap's to deliver, once it has ended. */
    private int stoppedAt;

    private boolean ringEmptied;
    /** Frames that the socket has shown to be finished, and that have not been passed on yet. */
    private int vouchedFor;

    private int fetched;
    private int firstLeft = -1;
    private long lagNs;
    private long arrivalNs;

    PcapReader(Capture capture, OffloadSocket socket, OwnDatagrams hidden, Counters counters) {
        this.capture = capture;
        this.socket = socket;
        this.hidden = hidden;
        this.counters = counters;
        Arrays.setAll(batch, i -> new Frame(capture.snapLength()));
    }

    Capture capture() {
        return capture;
    }

    /** Whether no frame waits, in the ring or in the socket. */
    boolean isIdle() throws IOException {
        try (Poller poller = new Poller(2)) {
            poller.watch(0, capture.socket());
            poller.watch(1, socket.socket());
            poller.await(0);
            return !poller.isReady(0) && !poller.isReady(1);
        }
    }

    /** Passes on one batch, and returns whether more may be waiting. Throws once the interface has been removed. */
    boolean receive(FrameSink sink) throws IOException {
        fillBatch();
        lookThroughSocket();
        if (hasEnded()) {
            passUpToFirstLeft(sink);
            return true;
        }
        for (int i = 0; i < batched; i++) {
            pass(i, sink);
        }
        vouchedFor = Math.max(0, vouchedFor - watched);
        return !ringEmptied;
    }

    /** Whether the port goes on with the socket, of whose fetched frames those from {@link #firstLeft} are due. */
    boolean hasEnded() {
        return firstLeft >= 0;
    }

    int firstLeft() {
        return firstLeft;
    }

    int fetched() {
        return fetched;
    }

    long lagNs() {
        return lagNs;
    }

    long arrivalNs() {
        return arrivalNs;
    }

    private void fillBatch() throws IOException {
        clock.sync();
        batched = 0;
        watched = 0;
        while (batched < batch.length && capture.next(batch[batched])) {
            arrivalsNs[batched] = capture.arrivalNs(clock);
            Frame frame = batch[batched++];
            if (!capture.isWhole(frame)) {
                // Nothing after it is pcap's to deliver.
                frame.setLength(0);
                watched++;
                break;
            }
            watched += hidden.includes(frame) ? 0 : 1;
        }
        lagNs = batched == 0 ? 0 : Math.max(0, System.nanoTime() - arrivalsNs[0]);
        ringEmptied = batched == 0 || (batched < batch.length && batch[batched - 1].length() > 0);
        if (ringEmptied) {
            // Any others found the ring full.
            vouchedFor = Math.min(vouchedFor, watched);
        }
    }

    private void lookThroughSocket() {
        int seen = 0;
        // A fetch also comes short before a frame that the kernel cannot describe.
        do {
            fetched = socket.fetch(OffloadSocket.MAX_BATCH);
            for (int index = 0; index < fetched; index++) {
                if (!socket.isFinishedWithin(index, capture.slotBytes())) {
                    firstLeft = index;
                    return;
                }
                vouchedFor++;
            }
            seen += fetched;
        } while ((fetched == OffloadSocket.MAX_BATCH || (fetched > 0 && seen < watched))
                && seen < OffloadSocket.MAX_WAITING_FRAMES);
    }

    /** The ring may lag behind the socket, so it is read on until that same frame comes. */
    private void passUpToFirstLeft(FrameSink sink) throws IOException {
        Frame first = new Frame(OffloadSocket.MAX_FRAME_BYTES);
        // If the frame cannot be recognized, or found the ring full, only so many are sure to precede it.
        int left =
                socket.read(firstLeft, first, new Offloads()) ? capture.slots() : Math.min(vouchedFor, capture.slots());
        do {
            for (stoppedAt = 0; stoppedAt < batched; stoppedAt++) {
                Frame frame = batch[stoppedAt];
                if (!hidden.includes(frame)
                        && (left-- == 0
                                || frame.length() == 0
                                || Arrays.equals(frame.bytes(), 0, frame.length(), first.bytes(), 0, first.length()))) {
                    return;
                }
                pass(stoppedAt, sink);
            }
            fillBatch();
        } while (batched > 0);
    }

    /**
     * Once it has ended and the socket gets every frame, passes on the datagrams that only the ring has. The ring's other
     * frames keep the order: for each, the socket is given a turn.
     */
    void passHiddenDatagrams(FrameSink sink, Runnable socketsTurn) throws IOException {
        int left = 2 * capture.slots();
        int from = stoppedAt;
        do {
            for (int i = from; i < batched; i++) {
                if (hidden.includes(batch[i])) {
                    pass(i, sink);
                } else {
                    socketsTurn.run();
                }
            }
            from = 0;
            left -= batched;
            fillBatch();
        } while (batched > 0 && left > 0);
    }

    private void pass(int index, FrameSink sink) {
        Frame frame = batch[index];
        arrivalNs = arrivalsNs[index];
        if (frame.length() == 0) {
            // The socket was full, or it would have had this frame whole.
            counters.increment(Counter.DROP_KERNEL);
        } else {
            counters.increment(Counter.PCAP_FRAMES);
            sink.accept(frame);
        }
    }
}
