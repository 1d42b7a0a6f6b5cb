/** The search for repeats, on plain byte ranges. The appliance and the proxy share it. */
@NullMarked
package org.refrain.compressor.search;

import org.jspecify.annotations.NullMarked;
