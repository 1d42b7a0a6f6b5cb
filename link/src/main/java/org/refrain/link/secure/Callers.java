package org.refrain.link.secure;

import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;

/** The initiators that have used one key lately. A restarted one is a new caller. */
final class Callers {
    private static final int REMEMBERED = 256;

    /** One run of an initiator. */
    static final class Caller {
        private long lastAttempt;
        /** Another caller took the link from it. One that restarted would never come back after that. */
        boolean displaced;
        /** It was seen to live at the same time as a caller with an older claim. */
        boolean twin;
    }

    private final Map<Long, Caller> byInstance = new LRUMap<>(REMEMBERED, 1);

    boolean isReplay(byte[] initiation) {
        Caller caller = byInstance.get(Initiation.instance(initiation));
        return caller != null && Initiation.attempt(initiation) <= caller.lastAttempt;
    }

    Caller record(byte[] initiation) {
        Caller caller = byInstance.computeIfAbsent(Initiation.instance(initiation), instance -> new Caller());
        caller.lastAttempt = Initiation.attempt(initiation);
        return caller;
    }
}
