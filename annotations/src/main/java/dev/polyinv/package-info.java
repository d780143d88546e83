/** The annotations that state what polyinv must prove, and what it may assume. */
package dev.polyinv;
