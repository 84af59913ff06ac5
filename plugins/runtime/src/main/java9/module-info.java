/** What programs that Graft translated need at run time. */
module graft.runtime {
    exports graft.runtime;
    exports javagi.runtime;
}
