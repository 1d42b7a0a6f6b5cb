package org.refrain.node;

import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.LinkSettings;

/**
 * All that a node is told.
 *
 * @param bitsPerSecond the rate to pace to, or 0 for none
 */
public record NodeSettings(LinkSettings link, Encoding encoding, long bitsPerSecond) {}
