package org.refrain.appliance.check;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.Scheme;

class MachineChecksTest {
    private static final long TERABYTE = 1L << 40;

    @Test
    void aStoredDictionaryNeedsMemoryOnlyForAnIndexOfLimitedSize() {
        assertThat(MachineChecks.memory(Role.BRIDGE, Scheme.MATCH, TERABYTE, true)
                        .toString())
                .contains("needs 4.2 GiB");
        assertThat(MachineChecks.memory(Role.BRIDGE, Scheme.PACKET, TERABYTE, true)
                        .toString())
                .contains("needs 200");
    }
}
