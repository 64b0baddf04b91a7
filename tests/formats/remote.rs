//! Records by URL, from a server that each test starts on the loopback interface.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use crate::common::Shell;
use crate::files::assert_says;

const HEADER: &str = "r 1 250 2\nr.dat 80";
const SAMPLES: &str = "0,-63\n1,-62\n";

struct Server {
    url: String,
    /// Each request's path, followed by its headers.
    requests: Arc<Mutex<Vec<String>>>,
    shell: Shell,
}

fn reply(status: &str, body: &str) -> Option<String> {
    Some(format!(
        "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
        body.len()
    ))
}

fn files(path: &str) -> Option<String> {
    match path {
        "/db/r.hea" => reply("200 OK\r\nETag: \"one\"", HEADER),
        "/db/r.dat" => reply("200 OK", "AB"),
        "/db/r.atr" => reply("200 OK", "\x01\x04\0\0"),
        _ => reply("404 Not Found", ""),
    }
}

impl Server {
    /// `answer` gets the path and how often it was asked for before. With no answer, it stays silent.
    fn start(answer: impl Fn(&str, usize) -> Option<String> + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/db", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::<String>::new()));
        let log = requests.clone();
        std::thread::spawn(move || {
            let mut waiting = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let request =
                    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
                let request = request.trim_start_matches("GET ");
                let path = request.split(' ').next().unwrap();
                let before = log.lock().unwrap().iter().filter(|it| it.starts_with(path)).count();
                log.lock().unwrap().push(request.to_lowercase());
                match answer(path, before) {
                    Some(text) => drop(stream.write_all(text.as_bytes())),
                    None => waiting.push(stream),
                }
            }
        });
        Self { url, requests, shell: Shell::new() }
    }

    fn script(&self, command: &str) -> String {
        format!("export WFDB_CACHE=$PWD/cache URL={}; {command}", self.url)
    }

    fn ok(&self, command: &str) -> String {
        self.shell.ok(&self.script(command))
    }

    fn fails(&self, command: &str) -> String {
        self.shell.fails(1, &self.script(command))
    }

    fn count(&self) -> usize {
        self.requests.lock().unwrap().len()
    }
}

#[test]
fn a_record_is_fetched_by_name_or_by_path_and_only_once() {
    let server = Server::start(|path, _| files(path));
    assert_eq!(server.ok("rdsamp -c -r $URL/r"), SAMPLES);
    assert_eq!(server.ok("WFDB=\".:$URL\" rdsamp -c -r r"), SAMPLES);
    assert_eq!(server.count(), 2);
    assert_eq!(server.ok("ann2rr -r $URL/r -a atr"), "1\n");
    assert_says(&server.fails("rdsamp -r $URL/gone"), &["cannot find", "/db/gone.hea"]);
}

#[test]
fn annotations_of_a_remote_record_are_written_and_found_here() {
    let server = Server::start(|path, _| files(path));
    assert_eq!(
        server.ok("echo '0:00 2 N' | wrann -r $URL/r -a own; ls r.*; ann2rr -r $URL/r -a own"),
        "r.own\n2\n"
    );
}

#[test]
fn an_old_copy_is_checked_with_the_server() {
    let server = Server::start(|path, before| match (path, before) {
        ("/db/r.hea", 1) => reply("304 Not Modified", ""),
        ("/db/r.dat", 1) => reply("200 OK", "CD"),
        _ => files(path),
    });
    assert_eq!(
        server.ok("rdsamp -r $URL/r > first; touch -t 200001010000 cache/*; rdsamp -c -r $URL/r"),
        "0,-61\n1,-60\n"
    );
    assert_says(&server.requests.lock().unwrap()[2], &["if-none-match: \"one\""]);
}

#[test]
fn a_passing_failure_is_retried_and_a_lasting_one_is_given_up() {
    let busy = |times| {
        move |path: &str, before| if before < times { reply("503 Busy", "") } else { files(path) }
    };
    assert_eq!(Server::start(busy(1)).ok("rdsamp -c -r $URL/r"), SAMPLES);
    let server = Server::start(busy(99));
    assert_says(&server.fails("rdsamp -r $URL/r"), &["r.hea", "503"]);
    assert_eq!(server.count(), 3);
}

#[test]
fn a_cut_download_is_never_cached() {
    for (cut, times) in [
        ("Content-Length: 2\r\n\r\nA", 3),
        ("Transfer-Encoding: chunked\r\n\r\n1\r\nA\r\n", 3),
        ("\r\nA", 1),
    ] {
        let server = Server::start(move |path, before| match path {
            "/db/r.dat" if before < times => Some(format!("HTTP/1.1 200 OK\r\n{cut}")),
            _ => files(path),
        });
        assert_says(&server.fails("rdsamp -r $URL/r"), &["r.dat"]);
        assert_eq!(server.ok("rdsamp -c -r $URL/r"), SAMPLES);
    }
}

#[test]
fn a_silent_server_times_out() {
    assert_says(
        &Server::start(|_, _| None).fails("WFDB_TIMEOUT=0.1 rdsamp -r $URL/r"),
        &["r.hea", "timeout"],
    );
}

#[test]
fn redirects_are_followed_but_not_for_ever() {
    let server = Server::start(|path, _| match path.strip_prefix("/db/old") {
        Some(file) => reply(&format!("301 Moved\r\nLocation: /db{file}"), ""),
        None if path.contains("loop") => reply(&format!("302 Found\r\nLocation: {path}"), ""),
        None => files(path),
    });
    assert_eq!(server.ok("rdsamp -c -r $URL/old/r"), SAMPLES);
    assert_says(&server.fails("rdsamp -r $URL/loop"), &["loop.hea", "redirects"]);
}

#[test]
fn an_oversized_header_is_refused_before_it_is_fetched() {
    let server =
        Server::start(|_, _| Some("HTTP/1.1 200 OK\r\nContent-Length: 99999999999\r\n\r\n".into()));
    assert_says(&server.fails("rdsamp -r $URL/r"), &["r.hea", "limit"]);
}

#[test]
fn a_remote_header_cannot_name_a_local_file() {
    let local = Shell::new();
    local.write("private", "AB");
    let absolute = local.path("private").display().to_string();
    for name in
        [absolute.clone(), format!("file://{absolute}"), "../private".into(), "private".into()]
    {
        let server = Server::start(move |path, _| match path {
            "/db/r.hea" => reply("200 OK", &HEADER.replace("r.dat", &name)),
            _ => reply("404 Not Found", ""),
        });
        assert_says(&server.fails("printf AB > private; rdsamp -r $URL/r"), &["private", "r.hea"]);
    }
}

#[test]
fn a_local_header_cannot_reach_the_network() {
    let server = Server::start(|path, _| files(path));
    server.shell.write("r.hea", HEADER.replace("r.dat", &format!("{}/r.dat", server.url)));
    assert_says(&server.fails("rdsamp -r r"), &["only the user may give a URL"]);
    assert_eq!(server.count(), 0);
}
