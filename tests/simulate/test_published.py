"""The figures of the studies that docs/balancing.md names, as results of the general models."""
from pytest import approx

from program import run_json


def passive(options):
    return run_json("balance", "passive", *options.split())


def active(options):
    return run_json("balance", "active", *options.split())


SIX_CELLS = "--capacity 3000mAh --soc 40,50,60,70,80,90 --power 4W --until 10mAh"


def test_a_120_ma_target_gets_33_ohms():
    resistor = passive("--current 120mA")["resistor"]
    assert [resistor[key] for key in ("ideal_ohm", "resistor_ohm", "current_ma", "power_w")] == approx(
        [35, 33, 127, 0.53], rel=0.01)
    assert resistor["rating_w"] >= 2 * resistor["power_w"]


def test_a_target_time_is_met():
    result = passive("--pack 10S --capacity 3000mAh --dispersion 4% --time 2h")
    assert result["resistor"]["target_ma"] == approx(60) and result["rules"][1]["time_s"] <= 7200


def test_the_5s_balancer():
    result = passive("--pack 5S --capacity 2000mAh --resistor 39ohm --current 87mA --duty 83.33% --session 30min "
                     "--charger-voltage 19.8V --charge-current 0.39A")
    assert result["resistor"]["power_w"] == approx(0.2952, abs=1e-4)
    assert [result["session"][key]
            for key in ("energy_j", "charge_ah", "energy_share_pct", "charge_share_pct")] == approx(
        [442.8, 0.0363, 15.9, 18.6], rel=0.003)


def test_the_main_switch_and_storage():
    result = passive("--pack 10S --capacity 23Ah --dispersion 0% --current 120mA --keep 4.6Ah --storage-time 120d "
                     "--switch-resistance 2.8mohm --switch-current 15A --switch-thermal 62")
    assert result["switch"] == approx({"loss_w": 0.63, "rise_k": 39.06})
    assert [case["allowed_drain_ma"] for case in result["storage"]["cases"][:2]] == approx([6.4, 2.4], abs=0.02)


def test_loss_heat_and_sub_packs_follow_the_published_formulas():
    mah = [3000, 2950, 2990, 2900, 2920, 2880]
    result = passive(f"--pack 6S --capacity {','.join(f'{c}mAh' for c in mah)} --resistor 42ohm --voltage 4.2V "
                     "--sub-packs 3S")

    def loss_wh(string):
        return 4.2 * sum(max(string) - c for c in string) / 1000
    highest, all_above = result["rules"]
    assert highest["loss_wh"] == all_above["loss_wh"] == approx(loss_wh(mah))
    assert (highest["peak_heat_w"], all_above["peak_heat_w"]) == approx((0.42, 5 * 0.42))
    assert (highest["time_s"], all_above["time_s"]) == approx((36 * sum(c - min(mah) for c in mah), 36 * 120))
    assert result["two_stage"]["break_even_wh"] == approx(loss_wh(mah) - loss_wh(mah[:3]) - loss_wh(mah[3:]))
    assert len({round(row["loss_wh"] / row["dispersion_pct"], 6) for row in result["sweep"]}) == 1


def test_two_stage_charging_did_not_pay_on_the_20s_lfp_pack():
    trial = passive("--pack 20S --capacity 40Ah --chemistry LFP --measured-whole 2.45kWh,3.01kWh "
                    "--measured-split 2.43kWh,3.09kWh")["trial"]
    assert (trial["whole_efficiency_pct"], trial["split_efficiency_pct"]) == approx((81.4, 78.6), abs=0.05)
    assert trial["pays"] is False


def test_the_seven_active_paths():
    result = active(SIX_CELLS)
    times_s = [method["time_s"] for method in result["methods"]]
    assert result["lossless"] and times_s[:4] == approx([4446, 14820, 14820, 8892], rel=0.01)
    assert [time_s / times_s[0] for time_s in times_s] == approx([1, 3.20, 3.29, 2.00, 3.30, 3.20, 1.96], rel=0.1)
    assert [method["switches"] for method in result["methods"]] == [24, 12, 12, 12, 26, 26, 28]


def test_a_failed_path_and_a_lossy_converter():
    assert active(f"{SIX_CELLS} --failed cell-to-cell")["fastest"] == "module-and-cell"
    first = active(f"{SIX_CELLS} --efficiency 80%")["methods"][0]
    assert first["loss_wh"] == approx(0.2 * 4 * first["time_s"] / 3600)


def test_level_modules_that_differ_exchange_through_the_auxiliary_battery():
    result = active("--capacity 3000mAh --soc 40,40,40,60,60,60 --modules 3S")
    # Each cell of one module gives 295 mAh at 3.7 V, through that module's 4 W converter.
    for method in result["methods"][:4]:
        assert method["time_s"] == method["exchange_time_s"] == approx(3 * 0.295 * 3.7 / 4 * 3600)
