module shop {
    requires graft.runtime;
}
