/** Each place where a property or an assumption can hold, and each construct of Java that is modelled. */
package forms;
