package org.refrain.appliance;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.state.DictionaryStore;
import org.refrain.appliance.status.Direction;
import org.refrain.common.frame.FrameSink;
import org.refrain.common.link.Inbound;
import org.refrain.common.link.Outbound;
import org.refrain.common.link.PlainInbound;
import org.refrain.common.link.PlainOutbound;
import org.refrain.common.link.Station;
import org.refrain.common.link.WanChannel;
import org.refrain.compressor.Compressor;
import org.refrain.compressor.pacing.Pacer;
import org.refrain.decompressor.Decompressor;

/** Puts together the halves of the protocol that a role runs. */
final class Stations {
    private static final int BACKGROUND_NICENESS = 15;

    private Stations() {}

    static Station assemble(DaemonSettings settings, WanChannel wan, FrameSink lan, DictionaryStore store) {
        Outbound outbound = settings.role().compresses()
                ? new Compressor(settings.encoding(), store.open(Direction.OUTBOUND), wan, background())
                : new PlainOutbound(wan);
        Inbound inbound = settings.role().decompresses()
                ? new Decompressor(store.open(Direction.INBOUND), wan, lan)
                : new PlainInbound(wan, lan);
        return new Station(wan, new Pacer(settings.wanBitsPerSecond(), wan, outbound), inbound);
    }

    /** One thread that yields to forwarding. Linux ignores Java's thread priorities, but each thread has a niceness. */
    private static Executor background() {
        return Executors.newSingleThreadExecutor(work -> {
            Thread thread = new Thread(
                    () -> {
                        Libc.nice(BACKGROUND_NICENESS);
                        work.run();
                    },
                    "background");
            thread.setDaemon(true);
            return thread;
        });
    }
}
