//! A file means the same, and its errors have the same places, however it was saved.

use serde_json::Value;

use crate::support::{Project, compile};

const PROGRAM: &str = r#"import java.util.List;

interface Size { int größe(); }

implementation Size [String] { // by its length
    int größe() { return length(); }
}
implementation<X> Size [List<X>] // the sum
        where X implements Size {
    int größe() { return stream().mapToInt(X::größe).sum(); }
}

public class Main {
    public static void main(String[] args) {
        Size text = """
            é😀
            """;
        System.out.print(List.of(text, text) // twice
            .größe());
        System.out.print(" " + new Throwable().getStackTrace()[0].getLineNumber());
    }
}
"#;

/// The name and the bytes of each way to save a text.
fn ways_to_save(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let escape = |unit: u16| match char::from_u32(unit.into()) {
        Some(blank @ (' ' | '\n')) => blank.to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    vec![
        ("plain", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16LE with CRLF", marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("    ", "\t").into()),
        ("form feeds", text.replace(" {", "\x0C{").into()),
        ("Ctrl-Z", format!("{}\x1A", text.trim_end()).into()),
        ("Unicode escapes", text.encode_utf16().map(escape).collect::<String>().into()),
    ]
}

#[test]
fn a_program_does_the_same() {
    for (way, bytes) in ways_to_save(PROGRAM) {
        println!("{way}");
        let project = Project::new(&[]);
        project.write("Main.graft", bytes);
        project.graft("translate Main.graft -d java").succeeds();
        compile(&project, "java", "classes", &[]);
        assert_eq!(project.java("-cp classes Main").succeeds(), "8 20");
    }
}

#[test]
fn an_error_has_the_same_line() {
    for (way, bytes) in ways_to_save(&PROGRAM.replace("List.of(text, text)", "List.of(1)")) {
        let project = Project::new(&[]);
        project.write("Main.graft", bytes);
        let error: Value = project.graft("check Main.graft --message-format json").stdout.parse().expect(way);
        assert!(error["code"] == "no-implementation" && error["line"] == 19, "{way}: {error}");
        project.graft("check Main.graft").fails(1, "Main.graft:19:");
    }
}

#[test]
fn escapes_are_kept_in_literals_and_in_files_that_need_no_edit() {
    let plain = r"class Plain \u007b }";
    let edited = r#"class A { int i = "\u0041".größe\u0028); // \u0041 \u000a int j = "".größe(); }"#;
    let project = Project::new(&[("src/Main.graft", PROGRAM), ("src/Plain.java", plain), ("src/A.java", edited)]);
    project.graft("translate src -d java").succeeds();
    compile(&project, "java", "classes", &[]);
    assert_eq!(project.read("java/Plain.java"), plain.as_bytes());
    assert!(String::from_utf8(project.read("java/A.java")).unwrap().contains(r#"("\u0041"); // \u0041 \u000a int j"#));

    project.write("src/B.graft", r"class B \u007b int i = ; }");
    project.graft("check src").fails(1, "src/B.graft:1:24");
}

#[test]
fn a_caret_stands_under_its_place_after_tabs_and_wide_characters() {
    let project = Project::new(&[("A.graft", "class A {\n\tString 名前 = \"😀\" + ;\n}")]);
    let lines = ["A.graft:2:20", "  │", "2 │     String 名前 = \"😀\" + ;", "  │                          ^"];
    project.graft("check A.graft").fails(1, &lines.join("\n"));
}

#[test]
fn spaces_may_be_missing_or_stand_anywhere() {
    let program = r#"import java.util.List;public class Stamped<T with{init();}>extends T{}
        public interface Show{String show();}implementation Show[String]{String show(){return this;}}
        public class Main{static String shown(Stamped<Object>stamped,Show show){return(""+(show==null)).show();}
        public static void main(String[]args){System.out.print(shown(new Stamped<Object>(),"")+graft
            . runtime /* the library */ .RT.typeName(""));}}"#;
    assert_eq!(Project::new(&[("Main.graft", program)]).graft("run Main.graft").succeeds(), "falsejava.lang.String");
}
