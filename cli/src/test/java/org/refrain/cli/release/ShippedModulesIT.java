package org.refrain.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ShippedModulesIT {
    @Test
    void toolsForTestsAreNotShipped() {
        assertThat(Releases.CURRENT.jars())
                .map(jar -> jar.getFileName().toString())
                .contains("refrain-service.jar")
                .noneMatch(name -> name.matches("refrain-(sim|lab|bench|.*-tests)\\.jar"));
    }
}
