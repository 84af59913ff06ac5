package graft.runtime;

/**
 * A further bound of a method that exists only to give compiled clients its descriptor. No class implements it, so
 * javac chooses the method that the other stands beside.
 */
public interface AsWritten {}
