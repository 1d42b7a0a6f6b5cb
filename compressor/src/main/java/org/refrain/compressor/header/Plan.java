package org.refrain.compressor.header;

import org.jspecify.annotations.Nullable;

/** The choices made for one record. Reused. */
final class Plan {
    /** Where the record's skeleton comes from. */
    enum SkeletonSource {
        REFERENCE,
        LENDER,
        EDITS
    }

    final Reference reference = new Reference();
    final Reference lender = new Reference();
    SkeletonSource skeletonSource = SkeletonSource.REFERENCE;
    /** Bundles since the reference was sent. */
    long age;
    /** Frames of the flow since the reference, or zero if that is of another flow. */
    int steps;

    /** The context whose spare slot is to get the header. */
    @Nullable
    Context install;
}
