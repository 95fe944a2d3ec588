fn main() -> std::process::ExitCode {
    weft_ls::main()
}
