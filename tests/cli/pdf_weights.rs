//! The members of a PDF set: as `pdf.set`, and as weights.

use approx::assert_relative_eq;

use crate::support::*;

/// A sandbox whose folder `Tilted` is a set with these tilts, after the built-in grid as member 0.
fn with_set(tilts: &[f64], info: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    crate::tilted_set::write(&sandbox.path("Tilted"), tilts, info);
    sandbox
}

const INFO: &str = "SetIndex: 900000\nErrorType: hessian\nErrorConfLevel: 90\nAlphaS_MZ: 0.118\n";
const SMALL: &str = "run pp-z --events 100 --set corrected=1 --set warmup.points=10000";

#[test]
fn a_member_is_named_by_its_number_its_id_or_its_file() {
    let sandbox = with_set(&[0.1, -0.1], INFO);
    std::fs::copy(sandbox.path("Tilted/Tilted_0002.dat"), sandbox.path("alone.dat")).unwrap();
    let run = |set: &str, out: &str| {
        let mut command = sandbox.command(&format!("{SMALL} --set pdf.set={set} --write lhe --out {out} --overwrite"));
        assert!(command.env("LHAPDF_DATA_PATH", ".").output().unwrap().status.success(), "{set}");
        number(&sandbox.summary(out)["sigma_pb"])
    };
    let second = run("Tilted/2", "second");
    for (set, id) in [("900002", 900_002), ("Tilted/Tilted_0002.dat", 900_002), ("alone.dat", -1)] {
        run(set, "same");
        sandbox.assert_same_results("second", "same");
        assert!(sandbox.unzipped("same/events.lhe.gz").contains(&format!(" {id} {id}  4 1")), "{set}");
    }
    let central = run("Tilted", "central");
    assert!(second > 1.1 * central);
    for built_in in ["247000", "NNPDF23_lo_as_0130_qed/0"] {
        assert_relative_eq!(run(built_in, "same"), central, max_relative = 1e-9);
    }

    for (set, why) in [("Tilted/3", "no member 3"), ("900002", "LHAPDF ID 900002"), ("absent.dat", "absent.dat")] {
        sandbox.refuses(&format!("{SMALL} --set pdf.set={set}"), &["`pdf.set`", why]);
    }
    sandbox.refuses(&format!("{SMALL} --set weights.pdf=true"), &["`weights.pdf`", "only member 0"]);
    sandbox.refuses(&format!("{SMALL} --set weights.pdf=true --set pdf.set=alone.dat"), &["`weights.pdf`", "no set"]);
    std::fs::remove_file(sandbox.path("Tilted/Tilted_0001.dat")).unwrap();
    sandbox.refuses(&format!("{SMALL} --set weights.pdf=true --set pdf.set=Tilted"), &["Tilted_0001.dat is missing"]);
}

#[test]
fn alphas_can_be_that_of_the_set_whichever_key_comes_first() {
    let sandbox = with_set(&[], INFO);
    sandbox.mops(&format!("{SMALL} --set pdf.set=Tilted --set alphas.mz=0.118 --out number"));
    sandbox.mops(&format!("{SMALL} --set alphas.mz=pdf --set pdf.set=Tilted --out first"));
    sandbox.mops(&format!("{SMALL} --set pdf.set=Tilted --set alphas.mz=pdf --out last"));
    sandbox.assert_same_results("number", "first");
    sandbox.assert_same_results("number", "last");
    sandbox.write("Tilted/Tilted.info", "");
    sandbox.refuses(&format!("{SMALL} --set alphas.mz=pdf --set pdf.set=Tilted"), &["`alphas.mz`", "AlphaS_MZ"]);
    sandbox.refuses("run ee-z --set alphas.mz=pdf", &["`alphas.mz`", "no hadron beams"]);
}

#[test]
fn members_add_weights_and_a_band_and_leave_the_events_alone() {
    let sandbox = with_set(&[0.1, -0.05], INFO);
    let run = format!("{SMALL} --set pdf.set=Tilted --set weights.scales=true --write lhe,hepmc");
    sandbox.mops(&format!("{run} --out plain"));
    let printed = sandbox.mops(&format!("{run} --set weights.pdf=true --out run"));
    assert!(printed.contains("PDF uncertainty"), "{printed}");
    let [plain, all] = ["plain", "run"].map(|run| sandbox.histograms(run));
    assert!(plain.iter().all(|(name, bins)| all[name] == *bins));
    assert_eq!(all["z_pt[MUR1_MUF1_PDF900000]"], all["z_pt"]);

    let lhe = sandbox.unzipped("run/events.lhe.gz");
    assert!(lhe.contains("<weightgroup name=\"Tilted\" combine=\"hessian\">"));
    assert!(lhe.contains("MUR=\"1.0\" MUF=\"1.0\" PDF=\"900002\"> PDF=900000 MemberID=2 </weight>"));

    // The band is that of one eigenvector at 90 %, also after the events have been through either file.
    sandbox.mops("analyse run/events.lhe.gz --out lhe");
    sandbox.mops("analyse run/events.hepmc.gz --out hepmc");
    for folder in ["run", "lhe", "hepmc"] {
        let summary = sandbox.summary(folder);
        let sigma = |member| number(&sandbox.mean(folder, &format!("MUR1_MUF1_PDF90000{member}"))["sigma_pb"]);
        let band = ["low_pb", "high_pb"].map(|end| number(&summary["pdf_uncertainty"][end]));
        let expected = [1, 2].map(|member| sigma(0) + (sigma(member) - sigma(0)) / 1.644_854);
        assert_relative_eq!(band[..], expected[..], max_relative = 1e-6);
        assert_eq!(list(&summary["weights"]).len(), 10);
    }
    let boxes = |page: &str| sandbox.read(page).matches("<rect").count();
    sandbox.mops("plot run --out with");
    sandbox.mops("plot plain --out without");
    assert!(boxes("run/report.html") > boxes("plain/report.html") + 200);
    assert!(boxes("with/index.html") > boxes("without/index.html") + 200);
}
