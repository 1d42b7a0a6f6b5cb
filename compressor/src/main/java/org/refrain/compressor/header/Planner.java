package org.refrain.compressor.header;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.refrain.common.header.Field;
import org.refrain.common.header.Header;
import org.refrain.common.header.Records;
import org.refrain.compressor.header.Plan.SkeletonSource;

/**
 * Chooses what each header is coded against, and which headers the far end keeps. Making a plan changes nothing until
 * {@link #commit}.
 *
 * <p>A header belongs to three lineages, each wider than the last: its flow, all headers with its skeleton, and all of
 * its kind. The wider ones are only consulted, and only kept up, when the flow cannot supply the skeleton.
 */
final class Planner {
    private static final int FLOW = 0;
    private static final int SKELETON = 1;
    private static final int KIND = 2;
    private static final int LEVELS = 3;
    private static final int NO_LEVEL = -1;

    private final Lineages lineages = new Lineages();
    private final Contexts contexts = new Contexts();
    private final BundlesInFlight inFlight;
    private final Header[] records = new Header[Records.MAX_PER_BUNDLE];
    private long bundle;
    private int count;

    private final Plan plan = new Plan();
    private final long[] keys = new long[LEVELS];
    private final @Nullable Lineage[] found = new Lineage[LEVELS];
    private int levels;
    private @Nullable Lineage installer;

    Planner(BundlesInFlight inFlight) {
        this.inFlight = inFlight;
        Arrays.setAll(records, i -> new Header());
    }

    void begin(long number) {
        bundle = number;
        count = 0;
    }

    /** The committed records of this bundle. */
    int count() {
        return count;
    }

    /** Where the next header is to be put before it is planned. */
    Header next() {
        return records[count];
    }

    Plan plan(long flowKey, long kindKey) {
        Header header = next();
        levels = 0;
        Lineage flow = lookUp(flowKey);
        int level = aim(plan.reference, flow) ? FLOW : NO_LEVEL;
        plan.skeletonSource = SkeletonSource.REFERENCE;
        if (level == NO_LEVEL || !hasSkeleton(plan.reference)) {
            lookUp(header.skeleton().hash());
            lookUp(kindKey);
            level = level == NO_LEVEL ? aimAtStranger() : level;
            if (!hasSkeleton(plan.reference)) {
                boolean lent = aim(plan.lender, found[SKELETON]) && hasSkeleton(plan.lender);
                plan.skeletonSource = lent ? SkeletonSource.LENDER : SkeletonSource.EDITS;
            }
        }
        Context.Slot base = plan.reference.slot();
        plan.age = base == null ? 0 : bundle - base.installedBy;
        plan.steps = flow != null && level == FLOW ? steps(base == null ? 1 : flow.frames - base.frames) : 0;
        chooseInstall(level);
        return plan;
    }

    /** Takes note that the last plan was carried out. */
    void commit() {
        onReferred(plan.reference);
        if (plan.skeletonSource == SkeletonSource.LENDER) {
            onReferred(plan.lender);
        }
        if (plan.install != null && installer != null) {
            install(plan.install, installer);
        }
        for (int level = 0; level < levels; level++) {
            Lineage known = found[level];
            Lineage lineage = known != null ? known : lineages.add(keys[level]);
            if (lineage != null) {
                lineage.lastBundle = bundle;
                lineage.lastRecord = count;
                lineage.frames++;
            }
        }
        count++;
    }

    private @Nullable Lineage lookUp(long key) {
        Lineage lineage = lineages.find(key);
        keys[levels] = key;
        found[levels++] = lineage;
        return lineage;
    }

    /** Points a reference at a lineage's newest header that the far end will have, if there is one. */
    private boolean aim(Reference reference, @Nullable Lineage lineage) {
        if (lineage == null) {
            return false;
        }
        if (lineage.lastBundle == bundle) {
            reference.toRecord(records[lineage.lastRecord], count - lineage.lastRecord);
            return true;
        }
        if (lineage.context != null && lineage.context.usable) {
            reference.toBase(lineage.context.base);
            return true;
        }
        return false;
    }

    private int aimAtStranger() {
        for (int level = SKELETON; level <= KIND; level++) {
            if (aim(plan.reference, found[level])) {
                return level;
            }
        }
        if (count > 0) {
            plan.reference.toRecord(records[count - 1], 1);
        } else {
            plan.reference.toTemplate();
        }
        return NO_LEVEL;
    }

    private boolean hasSkeleton(Reference reference) {
        return next().skeleton().matches(reference.header().skeleton());
    }

    /** A flow's own counters also count the frames that were dropped before they got here. */
    private int steps(int framesSeen) {
        Header header = next();
        int length = header.get(Field.PAYLOAD_LENGTH);
        int counted = 0;
        if (header.has(Field.RTP_TIMESTAMP)) {
            counted = moved(Field.SHORT_COUNTER) & 0xFFFF;
        } else if (header.has(Field.LONG_COUNTER)) {
            counted = moved(Field.LONG_COUNTER);
        } else if (length > 0 && moved(Field.PAYLOAD_LENGTH) == 0) {
            int bytes = moved(Field.TCP_SEQUENCE);
            counted = bytes != length * framesSeen && bytes % length == 0 ? bytes / length : 0;
        }
        int steps = counted > 0 && counted <= Short.MAX_VALUE ? counted : framesSeen;
        return steps & Records.MAX_STEPS;
    }

    private int moved(Field field) {
        return next().get(field) - plan.reference.header().get(field);
    }

    /**
     * A lineage gets a base when it turns up in a second bundle, which a flood of single frames never does. It renews
     * its base whenever it refers to it and the spare slot is free, which costs one bit.
     */
    private void chooseInstall(int referenceLevel) {
        plan.install = null;
        for (int level = 0; level < levels && plan.install == null; level++) {
            installer = found[level];
            if (installer != null && installer.lastBundle != bundle) {
                Context own = installer.context;
                Context context = own != null ? own : contexts.vacancyFor(installer);
                boolean wanted = own == null || !own.usable || level == referenceLevel;
                plan.install = wanted && context != null && inFlight.allowInstall(context) ? context : null;
            }
        }
    }

    private void onReferred(Reference reference) {
        Context.Slot slot = reference.slot();
        if (slot != null) {
            slot.lastBundle = bundle;
            contexts.onReferred(slot.context);
        }
    }

    private void install(Context context, Lineage owner) {
        if (owner.context == null) {
            contexts.assign(context, owner);
        }
        Context.Slot slot = context.spare;
        slot.header.set(next());
        slot.installedBy = bundle;
        slot.lastBundle = bundle;
        slot.frames = owner.frames;
        inFlight.addInstall(context);
    }
}
