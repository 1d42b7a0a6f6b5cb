package org.refrain.compressor;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.refrain.common.dictionary.Dictionary;
import org.refrain.common.dictionary.Intake;
import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.common.wire.Copies;
import org.refrain.compressor.search.Matcher;

/** Keeps the dictionary and its index in step: finds the runs that a payload shares with them, and then adds it. */
final class Learner implements AutoCloseable {
    private final Intake intake;
    private final DeliveryRecord deliveries;
    private final @Nullable RunFinder runFinder;

    Learner(Encoding encoding, Intake intake, DeliveryRecord deliveries, Executor background) {
        this.intake = intake;
        this.deliveries = deliveries;
        runFinder = encoding.scheme() == Scheme.PACKET ? null : new RunFinder(encoding, deliveries, background);
    }

    /** Bars the current payload's name if other bytes have it. */
    void barIfAmbiguous(Intake.Sighting sighting) {
        if (sighting == Intake.Sighting.COLLISION) {
            deliveries.onCollision(intake.fingerprint().name());
        } else if (sighting == Intake.Sighting.NAMESAKE) {
            deliveries.blacklist(intake.fingerprint().name());
        }
    }

    void findRuns(byte[] bytes, int start, int length, boolean random, int reduction, FlowHints hints, Copies copies) {
        if (runFinder == null) {
            copies.clear();
        } else {
            hints.continuation = runFinder.find(bytes, start, length, random, reduction, hints.continuation, copies);
        }
    }

    /** Returns whether the payload, from its first byte to its last, carries on the flow's last repeat. */
    boolean followsThrough(byte[] bytes, int start, int length, FlowHints hints, Copies copies) {
        if (runFinder == null || hints.continuation == Matcher.NO_LEAD) {
            return false;
        }
        long next = runFinder.follow(bytes, start, length, hints.continuation, copies);
        int covered = 0;
        for (int run = 0; run < copies.count(); run++) {
            // An old source is about to leave, and the payload must be stored to stand in for it.
            boolean young = !deliveries.deservesRenewal(deliveries.find(copies.name(run)));
            covered += young ? copies.length(run) : 0;
        }
        if (covered == length) {
            hints.continuation = next;
        }
        return covered == length;
    }

    /** Stores the payload whose runs were last looked for. Returns its entry, or NONE if it is not admitted yet. */
    long storeNew(boolean doubtful) {
        long entry = intake.store();
        if (entry != Dictionary.NONE && deliveries.admit(entry, doubtful) && runFinder != null) {
            runFinder.indexLatest(intake.fingerprint().name());
        }
        return entry;
    }

    /** Moves the current payload, a repeat, to the young end. Returns its new entry. */
    long renew() {
        long entry = intake.renew(intake.entry());
        index(entry);
        return entry;
    }

    void index(long entry) {
        if (runFinder != null) {
            runFinder.indexStored(entry);
        }
    }

    @Override
    public void close() {
        if (runFinder != null) {
            runFinder.close();
        }
    }
}
