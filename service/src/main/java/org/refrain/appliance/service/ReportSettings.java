package org.refrain.appliance.service;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.refrain.common.Internal;

/**
 * What a daemon records of the traffic that it carries.
 *
 * @param stateDirectory where usage is kept, or null to count the present run only
 * @param talkers whether to track the busiest hosts and ports
 */
@Internal
public record ReportSettings(@Nullable Path stateDirectory, int billingDay, boolean talkers) {
    public static final ReportSettings DEFAULT = new ReportSettings(null, 1, false);
}
