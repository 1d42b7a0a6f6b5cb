package org.refrain.compressor.header;

import org.refrain.common.header.BitWriter;
import org.refrain.common.header.Field;
import org.refrain.common.header.Forecast;
import org.refrain.common.header.Header;
import org.refrain.common.header.Records;
import org.refrain.compressor.header.Plan.SkeletonSource;

/** Writes a header's record as planned, and leaves the header as the decoder will have it. */
final class RecordWriter {
    private final BitWriter bits = new BitWriter();
    private final Forecast forecast = new Forecast();

    int write(Header header, Plan plan, byte[] out, int at) {
        Header reference = plan.reference.header();
        keepPaddedLength(header, reference);
        forecast.begin(header, reference, plan.age, plan.steps);
        int missed = forecast.misses();

        bits.open(out, at);
        plan.reference.write(bits);
        writeInstall(plan);
        int expected = Forecast.expectedSteps(reference, plan.age);
        if (bits.flag(plan.steps != expected)) {
            Records.STEPS.writeCorrection(bits, plan.steps, expected, 0);
        }
        if (bits.flag(plan.skeletonSource != SkeletonSource.REFERENCE || (missed & Field.RARE) != 0)) {
            writeSkeleton(header, plan);
            bits.writeSubset(header.fields() & Field.RARE, missed);
        }
        if (bits.flag((missed & ~Field.RARE) != 0)) {
            bits.writeSubset(header.fields() & ~Field.RARE, missed);
        }
        for (int left = missed; left != 0; left &= left - 1) {
            Field field = Field.firstOf(left);
            field.code().writeCorrection(bits, header.get(field), forecast.first(field), forecast.second(field));
            forecast.learn(field);
        }
        return bits.close();
    }

    /** Any padded length that a frame reaches by itself describes it, and the reference's is free. */
    private static void keepPaddedLength(Header header, Header reference) {
        int padded = reference.get(Field.PADDED_LENGTH);
        if (header.get(Field.PADDED_LENGTH) == 0 && padded <= header.payloadEnd()) {
            header.set(Field.PADDED_LENGTH, padded);
        }
    }

    private void writeInstall(Plan plan) {
        Context install = plan.install;
        bits.flag(install != null);
        if (install != null) {
            Context.Slot base = plan.reference.slot();
            if (base == null || !bits.flag(base.context == install)) {
                bits.write(install.spare.number, Records.SLOT_BITS);
            }
        }
    }

    private void writeSkeleton(Header header, Plan plan) {
        if (bits.flag(plan.skeletonSource != SkeletonSource.REFERENCE)) {
            if (bits.flag(plan.skeletonSource == SkeletonSource.LENDER)) {
                plan.lender.write(bits);
            } else {
                header.skeleton().writeEdits(bits, plan.reference.header().skeleton());
            }
        }
    }
}
