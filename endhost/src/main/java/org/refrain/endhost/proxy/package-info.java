/** The TCP proxy: many connections over one encoded link. docs/proxy.md gives the wire format. */
@NullMarked
package org.refrain.endhost.proxy;

import org.jspecify.annotations.NullMarked;
