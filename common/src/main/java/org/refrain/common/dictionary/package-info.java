/** The payloads that crossed the link, kept off the heap and named by content. */
@NullMarked
package org.refrain.common.dictionary;

import org.jspecify.annotations.NullMarked;
