//! `samples/service`: its own tests, its coverage report, and its executable jar.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::support::manual::{blocks, copy_of};
use crate::support::{self, Project, maven};

#[test]
fn passes_its_tests_and_serves_from_its_jar() {
    let project = copy_of("service", ".");
    let log = maven::run(&project, "", "verify").succeeds();
    assert!(log.contains("Tests run: 5, Failures: 0, Errors: 0, Skipped: 0"), "{log}");
    assert_counts_only_written_code(&project);
    let packed = project.names("target/classes");
    assert!(packed.iter().any(|name| name.ends_with("/reflect-config.json")), "{packed:#?}");

    let [("sh", commands)] = blocks(include_str!("../samples/service/README.md"))[..] else {
        panic!("wanted commands")
    };
    let request = commands.split('\'').nth(1).unwrap();
    let server = Server::start(&project);
    let response = server.post("/rentals", request);
    assert!(response.contains(r#""charges":["PT1H30M","HELMET"],"totalCents":750"#), "{response}");
}

/// Each row of the report is a class, with its missed and covered instructions from the fourth column on.
fn assert_counts_only_written_code(project: &Project) {
    let report = String::from_utf8(project.read("target/site/jacoco/jacoco.csv")).unwrap();
    let mut instructions = [0, 0];
    for row in report.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
        let count: u32 = row[3..5].iter().map(|number| number.parse::<u32>().unwrap()).sum();
        // An anonymous class's constructor cannot be marked.
        instructions[usize::from(row[2].contains("new "))] += count;
        let is_written = project
            .path(&format!("target/generated-sources/graft/hire/{}.java", row[2].split('.').next().unwrap()))
            .exists();
        assert!(is_written || row[2].ends_with("Methods") || row[2].contains("new "), "{report}");
    }
    let [written, scaffolding] = instructions;
    assert!(written > 10 * scaffolding, "{report}");
    assert!(report.contains("Duration.Methods,0,"), "the body of an implementation counts, and is covered:\n{report}");
}

struct Server {
    process: Child,
    port: u16,
}

impl Server {
    fn start(project: &Project) -> Server {
        let mut java = support::java(&project.jdk, &project.path(""));
        java.args(["-jar", "target/hire-1.0.jar", "--server.port=0", "--server.address=127.0.0.1"]);
        let mut server = Server { process: java.stdout(Stdio::piped()).spawn().unwrap(), port: 0 };
        let mut log = String::new();
        for line in BufReader::new(server.process.stdout.as_mut().unwrap()).lines().map(Result::unwrap) {
            if let Some((_, rest)) = line.split_once("Tomcat started on port ") {
                server.port = rest.split(' ').next().unwrap().parse().unwrap();
                break;
            }
            log += &(line + "\n");
        }
        assert_ne!(server.port, 0, "{log}");
        server
    }

    fn post(&self, path: &str, body: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let headers = format!("Content-Type: application/json\r\nContent-Length: {}", body.len());
        write!(stream, "POST {path} HTTP/1.0\r\n{headers}\r\n\r\n{body}").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}
