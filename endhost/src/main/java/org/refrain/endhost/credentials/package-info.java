/** The keys and certificates by which the two ends of the proxy know each other. */
@NullMarked
package org.refrain.endhost.credentials;

import org.jspecify.annotations.NullMarked;
