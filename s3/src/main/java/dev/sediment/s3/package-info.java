/** Keeps a shared store on Amazon S3, or on a service with the same API and guarantees. */
@NullMarked
package dev.sediment.s3;

import org.jspecify.annotations.NullMarked;
