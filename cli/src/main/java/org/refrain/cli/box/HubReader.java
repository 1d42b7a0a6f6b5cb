package org.refrain.cli.box;

import org.refrain.appliance.hub.HubSettings;
import org.refrain.service.reload.Reading;

/** A command that can run a hub. */
interface HubReader {
    Reading<HubSettings> readHub();
}
