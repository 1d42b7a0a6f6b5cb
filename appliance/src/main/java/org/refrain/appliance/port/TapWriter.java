package org.refrain.appliance.port;

import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;
import org.refrain.common.frame.Frame;
import org.refrain.common.stats.Counter;
import org.refrain.common.stats.Counters;

/** Writes to a TAP device, and keeps back a frame for as long as the next may join it. */
final class TapWriter {
    private final NativeBuffer message;
    private final Merger merger;
    private final Counters counters;
    private int end;
    private int frames;

    /** The buffer is this writer's from a {@link #write} that leaves a frame waiting until the next {@link #flush}. */
    TapWriter(NativeBuffer message, Merger merger, Counters counters) {
        this.message = message;
        this.merger = merger;
        this.counters = counters;
    }

    void write(int descriptor, Frame frame) {
        if (merger.join(frame)) {
            append(frame, merger.headerBytes());
        } else {
            flush(descriptor);
            Offloads.writeFinished(message.bytes(), 0);
            end = Offloads.HEADER_BYTES;
            append(frame, 0);
            merger.begin(frame);
        }
        if (!merger.isOpen()) {
            flush(descriptor);
        }
    }

    void flush(int descriptor) {
        if (frames > 0) {
            merger.finish(message.bytes(), 0);
            if (Libc.write(descriptor, message.address(), end) < 0) {
                counters.add(Counter.DROP_PORT_DOWN, frames);
            }
            frames = 0;
        }
    }

    private void append(Frame frame, int from) {
        message.bytes().put(end, frame.bytes(), from, frame.length() - from);
        end += frame.length() - from;
        frames++;
    }
}
