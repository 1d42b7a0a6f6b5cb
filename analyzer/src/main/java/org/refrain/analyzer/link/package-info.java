/** The real compressor and decompressor, joined by a model of a link, in virtual time. */
@NullMarked
package org.refrain.analyzer.link;

import org.jspecify.annotations.NullMarked;
